<robot name="lifted">
  <link name="floor"/><link name="carriage"/><link name="upper"/><link name="fore"/>
  <link name="wrist"/><link name="hand"/><link name="tool"/>
  <joint name="lift" type="prismatic">
    <origin rpy="0 0 0" xyz="0 0 0.15"/>
    <parent link="floor"/><child link="carriage"/>
    <axis xyz="0 0 1"/><limit lower="0" upper="0.8" effort="1" velocity="1"/>
  </joint>
  <joint name="swing" type="revolute">
    <origin rpy="0 0 0" xyz="0.09 0 0.04"/>
    <parent link="carriage"/><child link="upper"/>
    <axis xyz="0 0 1"/><limit lower="-2" upper="2" effort="1" velocity="1"/>
  </joint>
  <joint name="elbow" type="revolute">
    <origin rpy="1.5707963 0 0" xyz="0.28 0 0"/>
    <parent link="upper"/><child link="fore"/>
    <axis xyz="0 0 1"/><limit lower="-2" upper="2" effort="1" velocity="1"/>
  </joint>
  <joint name="bend" type="revolute">
    <origin rpy="0 0 1.5707963" xyz="0.23 0 0.06"/>
    <parent link="fore"/><child link="wrist"/>
    <axis xyz="0 0 1"/><limit lower="-2" upper="2" effort="1" velocity="1"/>
  </joint>
  <joint name="twist" type="revolute">
    <origin rpy="1.5707963 0 0" xyz="0 -0.17 0"/>
    <parent link="wrist"/><child link="hand"/>
    <axis xyz="0 0 1"/><limit lower="-3" upper="3" effort="1" velocity="1"/>
  </joint>
  <joint name="flange" type="fixed">
    <origin rpy="0 0 0" xyz="0 0 0.075"/>
    <parent link="hand"/><child link="tool"/>
  </joint>
</robot>
