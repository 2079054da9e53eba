<?xml version="1.0"?>
<robot name="drone">
  <link name="world"/>
  <link name="body"/>
  <link name="gimbal"/>
  <link name="lens"/>

  <joint name="flight" type="floating">
    <parent link="world"/>
    <child link="body"/>
  </joint>
  <joint name="tilt" type="revolute">
    <parent link="body"/>
    <child link="gimbal"/>
    <origin xyz="0.2 0 -0.15"/>
    <axis xyz="0 1 0"/>
    <limit lower="-0.3" upper="1.5" effort="1" velocity="3"/>
  </joint>
  <joint name="lens_mount" type="fixed">
    <parent link="gimbal"/>
    <child link="lens"/>
    <origin xyz="0.1 0 0"/>
  </joint>
</robot>
