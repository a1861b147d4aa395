<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <!-- OpenDataFile asks the readers in the order of their names, and OCCTReader gives surfaces only. -->
    <VEMSourceProxy name="CADReader" label="VEM CAD Reader" class="vtkVEMMeshReader">
      <Documentation short_help="Mesh a STEP, IGES or BREP file."
          long_help="Mesh a STEP, IGES or BREP file.">
        Fills the solids of a CAD file with tetrahedra, by running Gmsh. Solids that touch are joined. For example,
        open a STEP file, press Apply, and add VEM Solve. Its buttons Pick Parts and Pick Faces then take what you
        click. In scripts a solid has its name, as in group("sink"), and a face its number, as in group("Face 7").
      </Documentation>
      <StringVectorProperty name="FileName" label="File Name"
          command="SetFileName" number_of_elements="1" animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          The file to read.
        </Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="MeshSize" label="Mesh Size"
          command="SetMeshSize" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The length of the cells' edges, in the file's unit: 2 for 2 mm. Cells get smaller round holes and fillets.
          0 chooses it from the size of the model and the thickness of its walls.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Curved" label="Curved" command="SetCurved" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Makes cells of second order, which follow round faces. With flat facets a rod loses about 5% of its volume.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <ReaderFactory extensions="step stp iges igs brep brp STEP STP IGES IGS BREP BRP"
            file_description="CAD models"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
