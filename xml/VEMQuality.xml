<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <VEMSourceProxy name="VEMQuality" label="VEM Quality" class="vtkVEMQuality">
      <Documentation short_help="Score each cell for the Virtual Element Method."
          long_help="Score each cell for the Virtual Element Method.">
        Adds the cell array Quality, from 0 (not star-shaped, or defective) to about 1 (a regular triangle or
        tetrahedron), the ratios that it is made of, Measure and Diameter. Defect is 0 for a sound cell, 1 for a
        degenerate, 2 an open, 3 a non-manifold, 4 a self-intersecting and 5 a duplicate one, 6 for NaN
        coordinates, and 7 for hanging nodes that cannot be made to conform. Use Threshold on Quality or Defect
        to see the bad cells.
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
