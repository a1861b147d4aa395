<ServerManagerConfiguration>
  <ProxyGroup name="writers">
    <WriterProxy name="VEMOFFWriter" label="VEM OFF Writer" class="vtkVEMMeshWriter">
      <Documentation short_help="Write the mesh as OFF."
          long_help="Write the mesh as OFF.">
        Writes the polygons of a 2D mesh, without its arrays.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkHyperTreeGrid"/>
        </DataTypeDomain>
        <Documentation>
          A mesh of polygons or polyhedra.
        </Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" label="File Name"
          command="SetFileName" number_of_elements="1" panel_visibility="never">
        <Documentation>
          The file to write.
        </Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="WeldPoints" label="Weld Points" panel_visibility="advanced"
          command="SetWeldPoints" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join points that lie at the same place, and make hanging nodes conform. Turn it off to keep deliberate
          cracks.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <Property name="Input" show="0"/>
        <WriterFactory extensions="off OFF" file_description="OFF mesh"/>
      </Hints>
    </WriterProxy>
    <WriterProxy name="VEMOVMWriter" label="VEM OVM Writer" class="vtkVEMMeshWriter">
      <Documentation short_help="Write the mesh as OVM."
          long_help="Write the mesh as OVM.">
        Writes a mesh in OpenVolumeMesh's ASCII format, without its arrays.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkHyperTreeGrid"/>
        </DataTypeDomain>
        <Documentation>
          A mesh of polygons or polyhedra.
        </Documentation>
      </InputProperty>
      <StringVectorProperty name="FileName" label="File Name"
          command="SetFileName" number_of_elements="1" panel_visibility="never">
        <Documentation>
          The file to write.
        </Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="WeldPoints" label="Weld Points" panel_visibility="advanced"
          command="SetWeldPoints" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join points that lie at the same place, and make hanging nodes conform. Turn it off to keep deliberate
          cracks.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <Property name="Input" show="0"/>
        <WriterFactory extensions="ovm OVM" file_description="OVM mesh"/>
      </Hints>
    </WriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
