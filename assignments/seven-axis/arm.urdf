<?xml version="1.0"?>
<robot name="seven_axis">
  <link name="pedestal"/>

  <joint name="shoulder_yaw" type="revolute">
    <parent link="pedestal"/>
    <child link="link1"/>
    <origin xyz="0 0 0.18"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" effort="120" velocity="2"/>
  </joint>
  <link name="link1">
    <inertial>
      <origin xyz="0 0.02 0.1"/>
      <mass value="4.2"/>
      <inertia ixx="0.021" ixy="0" ixz="0" iyy="0.021" iyz="0" izz="0.0084"/>
    </inertial>
  </link>

  <joint name="shoulder_pitch" type="revolute">
    <parent link="link1"/>
    <child link="link2"/>
    <origin xyz="0 0 0.16"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.0" upper="2.0" effort="120" velocity="2"/>
  </joint>
  <link name="link2">
    <inertial>
      <origin xyz="0 -0.02 0.08"/>
      <mass value="3.8"/>
      <inertia ixx="0.019" ixy="0" ixz="0" iyy="0.019" iyz="0" izz="0.0076"/>
    </inertial>
  </link>

  <joint name="arm_roll" type="revolute">
    <parent link="link2"/>
    <child link="link3"/>
    <origin xyz="0 0 0.2"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" effort="80" velocity="2"/>
  </joint>
  <link name="link3">
    <inertial>
      <origin xyz="0.02 0 0.12"/>
      <mass value="3.1"/>
      <inertia ixx="0.0155" ixy="0" ixz="0" iyy="0.0155" iyz="0" izz="0.0062"/>
    </inertial>
  </link>

  <joint name="elbow" type="revolute">
    <parent link="link3"/>
    <child link="link4"/>
    <origin xyz="0.06 0 0.24"/>
    <axis xyz="0 -1 0"/>
    <limit lower="-2.3" upper="2.1" effort="80" velocity="2"/>
  </joint>
  <link name="link4">
    <inertial>
      <origin xyz="-0.02 0 0.07"/>
      <mass value="2.6"/>
      <inertia ixx="0.013" ixy="0" ixz="0" iyy="0.013" iyz="0" izz="0.0052"/>
    </inertial>
  </link>

  <joint name="forearm_roll" type="revolute">
    <parent link="link4"/>
    <child link="link5"/>
    <origin xyz="-0.06 0 0.17"/>
    <axis xyz="0 0 1"/>
    <limit lower="-2.9" upper="2.9" effort="30" velocity="2"/>
  </joint>
  <link name="link5">
    <inertial>
      <origin xyz="0 0.01 0.11"/>
      <mass value="1.9"/>
      <inertia ixx="0.0095" ixy="0" ixz="0" iyy="0.0095" iyz="0" izz="0.0038"/>
    </inertial>
  </link>

  <joint name="wrist_pitch" type="revolute">
    <parent link="link5"/>
    <child link="link6"/>
    <origin xyz="0 0 0.22"/>
    <axis xyz="0 1 0"/>
    <limit lower="-2.0" upper="2.0" effort="30" velocity="2"/>
  </joint>
  <link name="link6">
    <inertial>
      <origin xyz="0 0 0.04"/>
      <mass value="1.4"/>
      <inertia ixx="0.007" ixy="0" ixz="0" iyy="0.007" iyz="0" izz="0.0028"/>
    </inertial>
  </link>

  <joint name="wrist_roll" type="revolute">
    <parent link="link6"/>
    <child link="link7"/>
    <origin xyz="0 0 0.1"/>
    <axis xyz="0 0 1"/>
    <limit lower="-3.0" upper="3.0" effort="15" velocity="2"/>
  </joint>
  <link name="link7">
    <inertial>
      <origin xyz="0.01 0 0.03"/>
      <mass value="0.6"/>
      <inertia ixx="0.003" ixy="0" ixz="0" iyy="0.003" iyz="0" izz="0.0012"/>
    </inertial>
  </link>

  <joint name="flange_mount" type="fixed">
    <parent link="link7"/>
    <child link="flange"/>
    <origin xyz="0 0 0.12"/>
  </joint>
  <link name="flange"/>
</robot>
