1;  % a script, so that one file can hold every function

function p = tip(q, l1, l2, l3)
p = [l2 * sin(q(2)) + l3 * sin(q(2) + q(3)); l1 + l2 * cos(q(2)) + l3 * cos(q(2) + q(3)); q(1)];
end

function T = fk(q, l1, l2, l3)
c = cos(q(2) + q(3));
s = sin(q(2) + q(3));
T = [[c, s, 0; -s, c, 0; 0, 0, 1], tip(q, l1, l2, l3); 0, 0, 0, 1];
end

function J = jacobian(q, l1, l2, l3)
J = [0, l2 * cos(q(2)) + l3 * cos(q(2) + q(3)), l3 * cos(q(2) + q(3))
     0, -l2 * sin(q(2)) - l3 * sin(q(2) + q(3)), -l3 * sin(q(2) + q(3))
     1, 0, 0];
end

function singular = is_singular(q, l1, l2, l3)
singular = abs(l2 * l3 * sin(q(3))) < 1e-9;
end

function tau = torques(q, wrench, l1, l2, l3)
tau = jacobian(q, l1, l2, l3)' * wrench;
end

function v = tip_velocity(q, qdot, l1, l2, l3)
v = jacobian(q, l1, l2, l3) * qdot;
end

function qdot = joint_rates(q, velocity, l1, l2, l3)
qdot = jacobian(q, l1, l2, l3) \ velocity;
end

function q = follow_line(q, velocity, dt, l1, l2, l3)
for step = 1:5
    q = q + dt * joint_rates(q, velocity, l1, l2, l3);
end
end
