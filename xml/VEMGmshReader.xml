<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <!-- OpenDataFile asks the readers in the order of their names, and from 5.13 FLUENTReader takes any .msh. -->
    <VEMSourceProxy name="DotMshReader" label="VEM Gmsh Reader" class="vtkVEMMeshReader">
      <Documentation short_help="Read a Gmsh or Fluent mesh." long_help="Read a Gmsh or Fluent mesh.">
        Reads Gmsh's .msh files of versions 2.2 and 4.1, ASCII or binary, whose physical groups VEM Solve knows
        as group("name"). Also reads Fluent's .msh files, with their polyhedra and the names of their zones.
      </Documentation>
      <StringVectorProperty name="FileName" label="File Name"
          command="SetFileName" number_of_elements="1" animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          The file to read.
        </Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="msh MSH" file_description="Gmsh and Fluent meshes"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
