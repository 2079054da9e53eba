<robot name="camera">
  <link name="base"/><link name="a"/><link name="b"/><link name="c"/><link name="lens"/>
  <joint name="pan" type="continuous">
    <parent link="base"/><child link="a"/><origin xyz="0.1 0 0.55"/><axis xyz="0 0 1"/>
  </joint>
  <joint name="tilt" type="continuous">
    <parent link="a"/><child link="b"/><origin xyz="0 0.08 0.13" rpy="0.5 0 0"/><axis xyz="0 1 0"/>
  </joint>
  <joint name="roll" type="continuous">
    <parent link="b"/><child link="c"/><origin xyz="0.24 0 0"/><axis xyz="1 0 0"/>
  </joint>
  <joint name="mount" type="fixed">
    <parent link="c"/><child link="lens"/><origin xyz="0 0 0.045" rpy="0 1.5707963268 0"/>
  </joint>
</robot>
