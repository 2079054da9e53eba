<robot name="loader">
  <link name="base"/><link name="turret"/><link name="boom"/><link name="slide"/>
  <link name="bucket"/><link name="tool"/>
  <joint name="q1" type="revolute">
    <parent link="base"/><child link="turret"/>
    <origin xyz="0 0 0.18" rpy="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-3" upper="3" effort="1" velocity="1"/>
  </joint>
  <joint name="q2" type="revolute">
    <parent link="turret"/><child link="boom"/>
    <origin xyz="0.06 0 0.32" rpy="1.570796 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-1" upper="1.5" effort="1" velocity="1"/>
  </joint>
  <joint name="q3" type="prismatic">
    <parent link="boom"/><child link="slide"/>
    <origin xyz="0.45 0 0" rpy="0 0 0"/>
    <axis xyz="1 0 0"/><limit lower="0" upper="0.3" effort="1" velocity="1"/>
  </joint>
  <joint name="q4" type="revolute">
    <parent link="slide"/><child link="bucket"/>
    <origin xyz="0 0.05 0" rpy="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-2" upper="2" effort="1" velocity="1"/>
  </joint>
  <joint name="edge" type="fixed">
    <parent link="bucket"/><child link="tool"/>
    <origin xyz="0.12 0 0" rpy="0 0 0"/>
  </joint>
</robot>
