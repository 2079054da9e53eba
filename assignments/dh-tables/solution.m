1;  % a script, so that one file can hold every function

function [X, Z] = halves(value, row, type)
% A row of the table as a screw along x and a screw along z.
alpha = row(2);
d = row(3) + value * (type == 'P');
theta = row(4) + value * (type == 'R');
X = [1, 0, 0, row(1); 0, cos(alpha), -sin(alpha), 0; 0, sin(alpha), cos(alpha), 0; 0, 0, 0, 1];
Z = [cos(theta), -sin(theta), 0, 0; sin(theta), cos(theta), 0, 0; 0, 0, 1, d; 0, 0, 0, 1];
end

function J = columns_of(joint_frames, tool, types)
J = zeros(6, numel(types));
for i = 1:numel(types)
    z = joint_frames(1:3, 3, i);
    if types(i) == 'R'
        J(:, i) = [cross(z, tool(1:3, 4) - joint_frames(1:3, 4, i)); z];
    else
        J(1:3, i) = z;
    end
end
end

function frames = link_frames(q, dh, types)
frames = zeros(4, 4, numel(q));
T = eye(4);
for i = 1:numel(q)
    [X, Z] = halves(q(i), dh(i, :), types(i));
    T = T * Z * X;
    frames(:, :, i) = T;
end
end

function T = fk(q, dh, types)
frames = link_frames(q, dh, types);
T = frames(:, :, end);
end

function J = jacobian(q, dh, types)
frames = link_frames(q, dh, types);
J = columns_of(cat(3, eye(4), frames), frames(:, :, end), types);
end

function frames = modified_link_frames(q, dh, types)
frames = zeros(4, 4, numel(q));
T = eye(4);
for i = 1:numel(q)
    [X, Z] = halves(q(i), dh(i, :), types(i));
    T = T * X * Z;
    frames(:, :, i) = T;
end
end

function T = modified_fk(q, dh, types)
frames = modified_link_frames(q, dh, types);
T = frames(:, :, end);
end

function J = modified_jacobian(q, dh, types)
frames = modified_link_frames(q, dh, types);
J = columns_of(frames, frames(:, :, end), types);
end
