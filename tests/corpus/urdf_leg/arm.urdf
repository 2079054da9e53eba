<?xml version="1.0"?>
<robot name="leg">
  <link name="body"/>
  <link name="hip"/>
  <link name="thigh"/>
  <link name="shank"/>
  <link name="foot"/>
  <joint name="abduction" type="continuous">
    <parent link="body"/>
    <child link="hip"/>
    <origin xyz="0.19 0.05 0"/>
    <axis xyz="1 0 0"/>
  </joint>
  <joint name="flexion" type="continuous">
    <parent link="hip"/>
    <child link="thigh"/>
    <origin xyz="0 0.08 0"/>
    <axis xyz="0 1 0"/>
  </joint>
  <joint name="knee" type="continuous">
    <parent link="thigh"/>
    <child link="shank"/>
    <origin xyz="0 0 -0.32"/>
    <axis xyz="0 -1 0"/>
  </joint>
  <joint name="ankle" type="fixed">
    <parent link="shank"/>
    <child link="foot"/>
    <origin xyz="0 0 -0.25" rpy="0 0 1.5707963267948966"/>
  </joint>
</robot>
