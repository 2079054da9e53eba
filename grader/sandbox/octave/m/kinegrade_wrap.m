function angles = kinegrade_wrap(angles, low, high)
% As in MATLAB, an angle that is whole turns above `high` becomes `high`.
above = angles > high;
outside = above | angles < low;
angles(outside) = low + mod(angles(outside) - low, high - low);
angles(above & angles == low) = high;
end
