1;  % a script, so that one file can hold every function

function p = tip(q, h)
p = [cos(q(1)) * cos(q(2)) * q(3); sin(q(1)) * cos(q(2)) * q(3); h + sin(q(2)) * q(3)];
end

function R = tool_axes(q)
c = cos(q);
s = sin(q);
R = [s(1), c(1) * s(2), c(1) * c(2); -c(1), s(1) * s(2), s(1) * c(2); 0, -c(2), s(2)];
end

function T = fk(q, h)
T = [tool_axes(q), tip(q, h); 0, 0, 0, 1];
end

function J = tool_jacobian(q, h)
J = diag([-cos(q(2)) * q(3), -q(3), 1]);
end

function J = jacobian(q, h)
J = [tool_axes(q) * tool_jacobian(q, h); 0, sin(q(1)), 0; 0, -cos(q(1)), 0; 1, 0, 0];
end

function idle = stalled(q, h)
% Joint i moves the tip along the tool's axis i alone. Which joints fail to?
idle = abs(diag(tool_jacobian(q, h))) < 1e-9;
end

function singular = is_singular(q, h)
singular = any(stalled(q, h));
end

function tau = torques(q, wrench, h)
J = jacobian(q, h);
tau = J(1:3, :)' * wrench;
end

function count = rank(q, h)
count = 3 - sum(stalled(q, h));
end

function directions = lost_directions(q, h)
R = tool_axes(q);
directions = R(:, stalled(q, h))';
end

function motions = idle_motions(q, h)
motions = eye(3);
motions = motions(stalled(q, h), :);
end
