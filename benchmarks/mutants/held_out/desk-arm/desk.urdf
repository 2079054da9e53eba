<robot name="desk">
  <link name="base"/><link name="a"/><link name="b"/><link name="c"/><link name="d"/>
  <link name="e"/><link name="gripper"/>
  <joint name="waist" type="continuous">
    <parent link="base"/><child link="a"/><origin xyz="0.012 0 0.072"/><axis xyz="0 0 1"/>
  </joint>
  <joint name="shoulder" type="continuous">
    <parent link="a"/><child link="b"/><origin xyz="0 0 0.039"/><axis xyz="0 1 0"/>
  </joint>
  <joint name="elbow" type="continuous">
    <parent link="b"/><child link="c"/><origin xyz="0.05 0 0.2" rpy="0 0.3 0"/><axis xyz="0 1 0"/>
  </joint>
  <joint name="pitch" type="continuous">
    <parent link="c"/><child link="d"/><origin xyz="0.185 0 0"/><axis xyz="0 1 0"/>
  </joint>
  <joint name="roll" type="continuous">
    <parent link="d"/><child link="e"/><origin xyz="0.065 0 0"/><axis xyz="1 0 0"/>
  </joint>
  <joint name="palm" type="fixed">
    <parent link="e"/><child link="gripper"/><origin xyz="0.093 0 -0.02"/>
  </joint>
</robot>
