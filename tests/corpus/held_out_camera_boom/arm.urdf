<?xml version="1.0"?>
<robot name="camera_boom">
  <link name="base"/>
  <link name="post"/>
  <link name="boom"/>
  <link name="stick"/>
  <link name="head"/>
  <link name="camera"/>
  <joint name="pan" type="continuous">
    <parent link="base"/><child link="post"/>
    <origin xyz="0 0 0.24"/><axis xyz="0 0 1"/>
  </joint>
  <joint name="lift" type="revolute">
    <parent link="post"/><child link="boom"/>
    <origin xyz="0.06 0 0.15"/><axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" effort="40" velocity="2"/>
  </joint>
  <joint name="swing" type="revolute">
    <parent link="boom"/><child link="stick"/>
    <origin xyz="0.48 0 0"/><axis xyz="0 0 -1"/>
    <limit lower="-2.6" upper="2.6" effort="20" velocity="2"/>
  </joint>
  <joint name="roll" type="continuous">
    <parent link="stick"/><child link="head"/>
    <origin xyz="0.35 0 0"/><axis xyz="1 0 0"/>
  </joint>
  <joint name="mount" type="fixed">
    <parent link="head"/><child link="camera"/>
    <origin xyz="0 0 0.12"/>
  </joint>
</robot>
