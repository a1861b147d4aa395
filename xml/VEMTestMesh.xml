<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <VEMSourceProxy name="VEMTestMesh" label="VEM Test Mesh" class="vtkVEMTestMesh">
      <Documentation short_help="Make a random mesh of the unit square or cube."
          long_help="Make a random mesh of the unit square or cube.">
        Tri and Tet are Delaunay meshes of random points, with many needles and slivers. Quad and Hex are grids
        whose lines are shifted at random. Voronoi has the Voronoi cells of random points in the cube.
      </Documentation>
      <IntVectorProperty name="Type" label="Type"
          command="SetType" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Tri"/>
          <Entry value="1" text="Quad"/>
          <Entry value="2" text="Tet"/>
          <Entry value="3" text="Hex"/>
          <Entry value="4" text="Voronoi"/>
        </EnumerationDomain>
        <Documentation>
          The kind of cells.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Resolution" label="Resolution"
          command="SetResolution" number_of_elements="1" default_values="16">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>
          About how many cells lie along a side.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Seed" label="Seed"
          command="SetSeed" number_of_elements="1" default_values="1">
        <IntRangeDomain name="range"/>
        <Documentation>
          The same seed always gives the same mesh.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <ShowInMenu category="VEM"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
