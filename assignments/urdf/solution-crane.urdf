<?xml version="1.0"?>
<robot name="crane">
  <link name="base"/>
  <link name="column"/>
  <link name="jib"/>
  <link name="slider"/>
  <link name="swivel"/>
  <link name="hook"/>

  <joint name="slew" type="continuous">
    <parent link="base"/>
    <child link="column"/>
    <origin xyz="0 0 0.2"/>
    <axis xyz="0 0 1"/>
  </joint>
  <joint name="luff" type="revolute">
    <parent link="column"/>
    <child link="jib"/>
    <origin xyz="0 0 0.7"/>
    <axis xyz="0 -1 0"/>
    <limit lower="-0.5236" upper="1.0472" effort="200" velocity="0.5"/>
  </joint>
  <joint name="telescope" type="prismatic">
    <parent link="jib"/>
    <child link="slider"/>
    <origin xyz="0.5 0 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="0" upper="0.4" effort="500" velocity="0.2"/>
  </joint>
  <joint name="swing" type="revolute">
    <parent link="slider"/>
    <child link="swivel"/>
    <origin xyz="0.15 0 0"/>
    <axis xyz="1 0 0"/>
    <limit lower="-1.5708" upper="1.5708" effort="20" velocity="1"/>
  </joint>
  <joint name="hook_mount" type="fixed">
    <parent link="swivel"/>
    <child link="hook"/>
    <origin xyz="0 0 -0.25"/>
  </joint>
</robot>
