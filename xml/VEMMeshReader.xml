<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <VEMSourceProxy name="VEMMeshReader" label="VEM Mesh Reader" class="vtkVEMMeshReader">
      <Documentation short_help="Read a Gmsh, OFF, OVM or RF mesh."
          long_help="Read a Gmsh, OFF, OVM or RF mesh.">
        Reads polygons from .off files, and polyhedra from ASCII .ovm files and from RF meshes, whose .ele and
        .node files must lie side by side. Reads Gmsh's .msh files of versions 2.2 and 4.1, ASCII or binary,
        whose physical groups VEM Solve knows as group("name").
      </Documentation>
      <StringVectorProperty name="FileName" label="File Name"
          command="SetFileName" number_of_elements="1" animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          The file to read.
        </Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="off ovm ele node OFF OVM ELE NODE" file_description="Polytopal meshes"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
