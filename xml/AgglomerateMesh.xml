<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <VEMSourceProxy name="AgglomerateMesh" label="Agglomerate Mesh" class="vtkAgglomerateMesh">
      <Documentation short_help="Merge cells into a far smaller mesh of polygons or polyhedra."
          long_help="Merge cells into a far smaller mesh of polygons or polyhedra.">
        For example, set Method to Cut, and solve the result with a Tolerance of 0.05. A heat sink then needs about a
        thirtieth of the unknowns. The output Mesh has the new cells, with the input's names and arrays. The output
        Labels is the input with the number of each cell's new one. No cell mixes two materials, and named faces keep
        their areas.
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
        <InputArrayDomain name="cell_arrays" attribute_type="cell" optional="1"/>
        <InputArrayDomain name="cell_scalars" attribute_type="cell" number_of_components="1" optional="1"/>
        <Documentation>
          A mesh of polygons or polyhedra, or for Cut a closed surface.
        </Documentation>
      </InputProperty>
      <IntVectorProperty name="Method" label="Method"
          command="SetMethod" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Quality"/>
          <Entry value="1" text="METIS"/>
          <Entry value="2" text="Repair"/>
          <Entry value="3" text="Cut"/>
        </EnumerationDomain>
        <Documentation>
          Quality makes compact, star-shaped cells and keeps the mesh's grading. METIS is the graph partitioning
          of Sorgente et al., for comparison. Repair merges only needles, slivers and tiny cells. Cut drops the
          inner cells and cuts the same space into a few large ones, which saves by far the most. It also takes a
          closed surface as a solid.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="TargetPercent" label="Target Percent"
          command="SetTargetPercent" number_of_elements="1" default_values="20">
        <DoubleRangeDomain name="range" min="1" max="100"/>
        <Documentation>
          How many cells to keep, in percent of the input. 100 changes nothing.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" values="0 1"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="QualityWeights" label="Quality Weights"
          command="SetQualityWeights" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Weigh the graph by the quality of cells and of pairs. Off gives constant weights.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" value="1"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="RepairBelow" label="Repair Below"
          command="SetRepairBelow" number_of_elements="1" default_values="0.1">
        <DoubleRangeDomain name="range" min="0" max="1"/>
        <Documentation>
          A cell is bad if its thickness over its length, its size over its neighbours' or its quality is below
          this.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="CutSize" label="Cut Size"
          command="SetCutSize" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The largest cell's diameter, in the units of the mesh. 0 chooses it from the model.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" value="3"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="CutLayers" label="Cut Layers"
          command="SetCutLayers" number_of_elements="1" default_values="2">
        <IntRangeDomain name="range" min="0" max="8"/>
        <Documentation>
          Layers of thinner cells toward re-entrant edges, and toward lines where regions or surface groups meet.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" value="3"/>
        </Hints>
      </IntVectorProperty>
      <StringVectorProperty name="RegionArrays" label="Region Arrays" animateable="0"
          command="AddRegionArray" clean_command="ClearRegionArrays" repeat_command="1"
          number_of_elements_per_command="1">
        <VEMRegionArraysDomain name="array_list" input_domain_name="cell_arrays">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </VEMRegionArraysDomain>
        <Documentation>
          Cell arrays, such as a material number, across whose changes of value nothing is merged.
        </Documentation>
        <Hints>
          <NoDefault/>
          <WidgetHeight number_of_rows="4"/>
          <PropertyWidgetDecorator type="VEMOrder"/>
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="DetectRegions" label="Detect Regions"
          command="SetDetectRegions" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          While no Region Arrays are ticked, cell arrays that look like materials take their place: those with few
          values in large patches. The summary names them.
        </Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="ErrorArray" label="Error Array" animateable="0"
          command="SetErrorArray" number_of_elements="1" default_values="None">
        <ArrayListDomain name="array_list" attribute_type="Scalars" input_domain_name="cell_scalars"
            none_string="None">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>
          A cell array of error indicators, such as VEM Solve's ErrorIndicator. Cells stay small where it is
          large, and merge strongly elsewhere.
        </Documentation>
        <Hints>
          <NoDefault/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" values="0 1"/>
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="Simplify" label="Simplify" panel_visibility="advanced"
          command="SetSimplify" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Fuse the collinear edges and coplanar faces that merging has made redundant. This saves DOFs and keeps
          the shape of the domain.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" value="3" inverse="1"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="Seed" label="Seed" panel_visibility="advanced"
          command="SetSeed" number_of_elements="1" default_values="1">
        <IntRangeDomain name="range"/>
        <Documentation>
          Breaks ties between equally good merges. The same input and seed always give the same mesh.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method" values="0 1"/>
        </Hints>
      </IntVectorProperty>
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
      <PropertyGroup label="Merging">
        <Property name="Method"/>
        <Property name="TargetPercent"/>
        <Property name="QualityWeights"/>
        <Property name="RepairBelow"/>
        <Property name="CutSize"/>
        <Property name="CutLayers"/>
        <Property name="RegionArrays"/>
        <Property name="DetectRegions"/>
        <Property name="ErrorArray"/>
        <Property name="Simplify"/>
        <Property name="Seed"/>
      </PropertyGroup>
      <PropertyGroup label="Input Mesh">
        <Property name="WeldPoints"/>
      </PropertyGroup>
      <PropertyGroup label="Result">
        <Property name="Summary"/>
      </PropertyGroup>
      <OutputPort name="Mesh" index="0"/>
      <OutputPort name="Labels" index="1"/>
      <Hints>
        <ShowInMenu category="VEM"/>
        <RepresentationType view="RenderView" type="Surface With Edges"/>
        <View type="None" port="1"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
