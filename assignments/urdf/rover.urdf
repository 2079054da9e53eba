<?xml version="1.0"?>
<robot name="rover">
  <link name="floor"/>
  <link name="chassis"/>
  <link name="mast"/>
  <link name="camera"/>
  <link name="boom"/>
  <link name="hand"/>
  <link name="fingertip"/>

  <joint name="drive" type="planar">
    <parent link="floor"/>
    <child link="chassis"/>
    <axis xyz="0 0 1"/>
  </joint>

  <!-- The camera's branch -->
  <joint name="camera_mount" type="fixed">
    <parent link="mast"/>
    <child link="camera"/>
    <origin xyz="0.15 0 0.4" rpy="-1.5707963267949 0 -1.5707963267949"/>
  </joint>
  <joint name="pan" type="continuous">
    <parent link="chassis"/>
    <child link="mast"/>
    <origin xyz="-0.3 0 0.5"/>
    <axis xyz="0 0 1"/>
  </joint>

  <!-- The arm's branch. A belt turns the hand back by half of the boom's angle. -->
  <joint name="lift" type="revolute">
    <parent link="chassis"/>
    <child link="boom"/>
    <origin xyz="0.35 0 0.3"/>
    <axis xyz="0 -1 0"/>
    <limit lower="-0.4" upper="1.3" effort="60" velocity="1"/>
  </joint>
  <joint name="belt" type="revolute">
    <parent link="boom"/>
    <child link="hand"/>
    <origin xyz="0.6 0 0"/>
    <axis xyz="0 -1 0"/>
    <limit lower="-0.65" upper="0.2" effort="20" velocity="1"/>
    <mimic joint="lift" multiplier="-0.5"/>
  </joint>
  <joint name="extend" type="prismatic">
    <parent link="hand"/>
    <child link="fingertip"/>
    <origin xyz="0.25 0 0"/>
    <limit lower="0" upper="0.2" effort="100" velocity="0.3"/>
  </joint>
</robot>
