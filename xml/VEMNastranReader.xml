<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <!-- OpenDataFile asks the readers in the order of their names, and BDFReader reads no solids. -->
    <VEMSourceProxy name="BDFMeshReader" label="VEM Nastran Reader" class="vtkVEMMeshReader">
      <Documentation short_help="Read the mesh of a Nastran deck."
          long_help="Read the mesh of a Nastran deck.">
        Reads bulk data in small, large and free fields. The solids of property 3 are group("Volume 3") in VEM Solve,
        and names that a preprocessor has left in comments are kept. Materials and loads are skipped.
      </Documentation>
      <StringVectorProperty name="FileName" label="File Name"
          command="SetFileName" number_of_elements="1" animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          The file to read.
        </Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="bdf nas BDF NAS"
            file_description="Nastran bulk data"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
