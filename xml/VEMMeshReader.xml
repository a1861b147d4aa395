<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <VEMSourceProxy name="VEMMeshReader" label="VEM Mesh Reader" class="vtkVEMMeshReader">
      <Documentation short_help="Read a mesh with its names."
          long_help="Read a mesh with its names.">
        Reads universal (.unv), Salome (.med) and Medit (.mesh) files, whose groups VEM Solve knows as group("name").
        Reads polygons from .off files, and polyhedra from ASCII .ovm files and from RF meshes, whose .ele and
        .node files must lie side by side. Given their names, it reads the files of the other VEM readers too.
      </Documentation>
      <StringVectorProperty name="FileName" label="File Name"
          command="SetFileName" number_of_elements="1" animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          The file to read.
        </Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="unv med mesh off ovm ele node UNV MED MESH OFF OVM ELE NODE"
            file_description="Universal, Salome, Medit and polytopal meshes"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
