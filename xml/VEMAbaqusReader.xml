<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <!-- OpenDataFile asks the readers in the order of their names, and AVSucdSeriesReader takes any .inp. -->
    <VEMSourceProxy name="ABAQUSReader" label="VEM Abaqus Reader" class="vtkVEMMeshReader">
      <Documentation short_help="Read the mesh of an Abaqus or CalculiX deck."
          long_help="Read the mesh of an Abaqus or CalculiX deck.">
        Reads nodes, elements, sets and surfaces, with includes and placed instances. VEM Solve knows their names,
        as in group("Hot"). Materials, loads and steps are skipped.
      </Documentation>
      <StringVectorProperty name="FileName" label="File Name"
          command="SetFileName" number_of_elements="1" animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          The file to read.
        </Documentation>
      </StringVectorProperty>
      <Hints>
        <ReaderFactory extensions="inp INP"
            file_description="Abaqus and CalculiX decks"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
