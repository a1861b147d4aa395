<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <!-- OpenDataFile asks the readers in the order of their names, and from 5.13 FLUENTReader takes any .msh. -->
    <VEMSourceProxy name="DotMshReader" label="VEM Gmsh Reader" class="vtkVEMMeshReader">
      <Documentation short_help="Read a Gmsh mesh." long_help="Read a Gmsh mesh.">
        Reads Gmsh's .msh files of versions 2.2 and 4.1, ASCII or binary, whose physical groups VEM Solve knows
        as group("name").
      </Documentation>
      <StringVectorProperty name="FileName" label="File Name"
          command="SetFileName" number_of_elements="1" animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          The file to read.
        </Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="msh MSH" file_description="Gmsh meshes"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
