1;  % a script, so that one file can hold every function

function p = tip(q, l1, l2)
p = [l1 * cos(q(1)) + l2 * cos(q(1) + q(2)); l1 * sin(q(1)) + l2 * sin(q(1) + q(2))];
end

function T = fk(q, l1, l2)
phi = q(1) + q(2);
T = [[cos(phi), -sin(phi); sin(phi), cos(phi)], tip(q, l1, l2); 0, 0, 1];
end

function J = jacobian(q, l1, l2)
J = [-l1 * sin(q(1)) - l2 * sin(q(1) + q(2)), -l2 * sin(q(1) + q(2))
     l1 * cos(q(1)) + l2 * cos(q(1) + q(2)), l2 * cos(q(1) + q(2))];
end

function singular = is_singular(q, l1, l2)
singular = abs(l1 * l2 * sin(q(2))) < 1e-3;
end

function tau = torques(q, wrench, l1, l2)
tau = jacobian(q, l1, l2)' * wrench;
end

function solutions = ik(target, l1, l2)
x = target(1);
y = target(2);
c2 = (x^2 + y^2 - l1^2 - l2^2) / (2 * l1 * l2);
if abs(c2) > 1
    solutions = [];
    return
end
q2 = [acos(c2); -acos(c2)];
solutions = [atan2(y, x) - atan2(l2 * sin(q2), l1 + l2 * c2), q2];
end
