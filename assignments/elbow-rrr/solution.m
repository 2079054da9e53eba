1;  % a script, so that one file can hold every function

function r = radius(q, l2, l3)
% The tip's signed distance from the waist's axis.
r = l2 * cos(q(2)) + l3 * cos(q(2) + q(3));
end

function p = tip(q, l2, l3)
l1 = 0.4;
r = radius(q, l2, l3);
p = [cos(q(1)) * r; sin(q(1)) * r; l1 + l2 * sin(q(2)) + l3 * sin(q(2) + q(3))];
end

function R = tool_axes(q)
waist = [cos(q(1)), -sin(q(1)), 0; sin(q(1)), cos(q(1)), 0; 0, 0, 1];
lift = q(2) + q(3);
R = waist * [cos(lift), 0, -sin(lift); 0, 1, 0; sin(lift), 0, cos(lift)];
end

function T = fk(q, l2, l3)
T = [tool_axes(q), tip(q, l2, l3); 0, 0, 0, 1];
end

function [linear, angular] = in_tool_axes(q, l2, l3)
linear = [0, l2 * sin(q(3)), 0; radius(q, l2, l3), 0, 0; 0, l2 * cos(q(3)) + l3, l3];
angular = [sin(q(2) + q(3)), 0, 0; 0, -1, -1; cos(q(2) + q(3)), 0, 0];
end

function J = jacobian(q, l2, l3)
[linear, angular] = in_tool_axes(q, l2, l3);
J = [tool_axes(q) * linear; tool_axes(q) * angular];
end

function singular = is_singular(q, l2, l3)
singular = abs(l2 * l3 * sin(q(3)) * radius(q, l2, l3)) < 1e-3;
end

function tau = torques(q, wrench, l2, l3)
[linear, angular] = in_tool_axes(q, l2, l3);
tau = angular' * wrench(1:3) + linear' * wrench(4:6);
end
