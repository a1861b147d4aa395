<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <VEMSourceProxy name="VEMMeshReader" label="VEM Mesh Reader" class="vtkVEMMeshReader">
      <Documentation short_help="Read an OFF, OVM or RF mesh."
          long_help="Read an OFF, OVM or RF mesh.">
        Reads polygons from .off files, and polyhedra from ASCII .ovm files and from RF meshes, whose .ele and
        .node files must lie side by side.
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
