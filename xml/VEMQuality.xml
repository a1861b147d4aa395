<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <VEMSourceProxy name="VEMQuality" label="VEM Quality" class="vtkVEMQuality">
      <Documentation short_help="Score each cell for the Virtual Element Method."
          long_help="Score each cell for the Virtual Element Method.">
        For example, apply it to a mesh that VEM Solve refuses, and use Threshold on Defect from 1 to 7 to see the
        cells at fault. Defect is 1 for a degenerate cell, 2 an open, 3 a non-manifold, 4 a self-intersecting and 5 a
        duplicate one. 6 marks NaN coordinates, and 7 hanging nodes that cannot be mended. The array Quality runs from
        0, in red, to about 1, in blue. Thin cells score well, so look for those with SizeRatio.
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
      <IntVectorProperty name="WeldPoints" label="Weld Points" panel_visibility="advanced"
          command="SetWeldPoints" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join points that lie at the same place, and make hanging nodes conform. Turn it off to keep deliberate
          cracks.
        </Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Summary" label="Summary"
          command="GetSummary" information_only="1" panel_visibility="default" number_of_elements="1"
          default_values="">
        <Documentation>
          What the last Apply gave.
        </Documentation>
        <Hints>
          <Widget type="multi_line"/>
          <PropertyWidgetDecorator type="VEMSummary"/>
        </Hints>
      </StringVectorProperty>
      <PropertyGroup label="Input Mesh">
        <Property name="WeldPoints"/>
      </PropertyGroup>
      <PropertyGroup label="Result">
        <Property name="Summary"/>
      </PropertyGroup>
      <Hints>
        <ShowInMenu category="VEM"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
