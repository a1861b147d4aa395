<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <VEMSourceProxy name="VEMSolve" label="VEM Solve" class="vtkVEMSolve">
      <Documentation short_help="Find the temperatures in a part or an assembly."
          long_help="Find the steady or transient temperatures in a part or an assembly.">
        For example, a chip on a heat sink: give each a row in Materials, and the chip a Power of 10. Give the sink a
        Convection row in Boundary Conditions. Press Apply, and read the peak in the Summary. All data is SI, whatever
        the unit of the drawing. The output Solution is the mesh with the temperature u. Field has it in full detail,
        for Clip and Plot Over Line. Boundary has the faces with their Row and HeatFlux. Report lists the temperatures
        and heat flows of each part, surface and row. Hot Spot marks the peak. In a transient run, press Play to step
        through time. The filter solves c du/dt - div(K grad u) + r u = f by the Virtual Element Method.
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
        <Documentation>
          A mesh of polygons or polyhedra.
        </Documentation>
      </InputProperty>
      <IntVectorProperty name="Equation" label="Equation" panel_widget="VEMChoice"
          command="SetEquation" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Poisson"/>
          <Entry value="1" text="Heat"/>
          <Entry value="0" text="Steady"/>
          <Entry value="1" text="Transient"/>
        </EnumerationDomain>
        <Documentation>
          Steady gives the temperature that the part settles at. Transient follows it through time. Scripts may also
          write Poisson and Heat.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="LengthUnit" label="Length Unit"
          command="SetLengthUnit" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="m"/>
          <Entry value="2" text="cm"/>
          <Entry value="3" text="mm"/>
          <Entry value="4" text="um"/>
          <Entry value="5" text="in"/>
          <Entry value="6" text="ft"/>
        </EnumerationDomain>
        <Documentation>
          The unit of the mesh's coordinates, and of x, y and z in expressions. Automatic is the file's own unit,
          and else metres. All other data and all results are SI: a part drawn in mm still has a conductivity
          of 200 W/(m K).
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="TemperatureUnit" label="Temperature Unit"
          command="SetTemperatureUnit" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Kelvin"/>
          <Entry value="1" text="Celsius"/>
        </EnumerationDomain>
        <Documentation>
          The unit of all temperatures that you type and read. Radiation needs to know it.
        </Documentation>
        <Hints>
          <GuiDefault value="1"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="Axisymmetric" label="Axisymmetric"
          command="SetAxisymmetric" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Take a 2D mesh as the section of a body of revolution, with x as the radius and y as the axis. Powers
          and heat flows are those of the whole body.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMApplies" property="Axisymmetric"/>
        </Hints>
      </IntVectorProperty>
      <StringVectorProperty name="Materials" label="Materials" panel_widget="VEMTable"
          command="AddMaterial" clean_command="ClearMaterials" repeat_command="1"
          number_of_elements_per_command="5" animateable="0">
        <VEMExpressionDomain name="expression"/>
        <Documentation>
          One row for each part. For a chip of 10 W: press Pick Parts, click the chip, choose Silicon, and type 10
          under Power. The first row that takes a cell wins. An empty entry falls back on Conductivity, Capacity or
          Source Term.
        </Documentation>
        <Hints>
          <Table places="cells" handbook="Material"
              labels="Where|Conductivity, W/(m·K)|Capacity, J/(m³·K)|Source, W/m³|Power, W"/>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="Conductivity" label="Conductivity"
          command="SetConductivity" number_of_elements="1" default_values="1">
        <VEMExpressionDomain name="expression"/>
        <Documentation>
          The thermal conductivity where no row of Materials gives it. Write 200, or 15 + 0.01 * T() if it changes
          with the temperature. [20, 20, 0.3] gives one for each axis. The name of a cell array will do too.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMUnit" unit="W/(m·K)"/>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="Capacity" label="Capacity"
          command="SetCapacity" number_of_elements="1" default_values="1">
        <VEMExpressionDomain name="expression"/>
        <Documentation>
          The density times the specific heat, where no row of Materials gives it. Aluminium has 2700 * 900. With T()
          it can hold a latent heat.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Equation" value="1"/>
          <PropertyWidgetDecorator type="VEMUnit" unit="J/(m³·K)"/>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="SourceTerm" label="Source Term"
          command="SetSourceTerm" number_of_elements="1" default_values="1">
        <VEMExpressionDomain name="expression"/>
        <Documentation>
          The heat made in each cubic metre, where no row of Materials gives it. Write a number, or an expression such
          as 1e6 * (t &lt; 10). For a power in watts, use Materials.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMUnit" unit="W/m³"/>
          <GuiDefault value="0"/>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="Reaction" label="Reaction" panel_visibility="advanced"
          command="SetReaction" number_of_elements="1" default_values="0">
        <VEMExpressionDomain name="expression"/>
        <Documentation>
          The heat lost from each cubic metre for each degree of temperature. For example, 2 h / thickness cools both
          sides of a thin plate that is modelled in 2D.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMUnit" unit="W/(m³·K)"/>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="BoundaryConditions" label="Boundary Conditions" panel_widget="VEMTable"
          command="AddBoundaryCondition" clean_command="ClearBoundaryConditions" repeat_command="1"
          number_of_elements_per_command="4" animateable="0">
        <VEMExpressionDomain name="expression"/>
        <Documentation>
          One row for each set of faces. For a face in moving air: press Pick Faces, click it, choose Convection, and
          type 25 and 40. The list of Where offers the names in the file and the sides of the bounding box. It also
          takes a condition, such as z &gt; 5. The first row that takes a face wins, and Preview Only shows which that
          is. Scripts may write Dirichlet, Neumann and Robin for Temperature, Heat Flux and Convection.
        </Documentation>
        <Hints>
          <Table places="faces" labels="Where|Type|Value|Coefficient">
            <Type names="Temperature|Dirichlet" labels="°C or K" help="Holds the faces at this temperature."/>
            <Type names="Heat Flux|Neumann" labels="In, W/m²" help="Heat into the body through each unit of area."/>
            <Type names="Convection|Robin" labels="Ambient|h, W/(m²·K)"
                help="Heat flux in = h times (ambient - temperature)."/>
            <Type names="Insulated" help="No heat passes."/>
            <Type names="Power" labels="In all, W" help="Heat into the body in all, spread evenly over the faces."/>
            <Type names="Radiation" labels="Ambient|Emissivity" handbook="Finish"
                help="To the surroundings alone, for faces that do not see one another. It adds to any other row on the same faces."/>
            <Type names="Contact" labels="Gap, m|h, W/(m²·K)"
                help="The conductance between two parts, or across tagged inner faces. 0 is a crack. Gap as for Bonded."/>
            <Type names="Bonded" labels="Gap, m"
                help="Joins parts that were meshed apart. Gap is the widest gap or overlap, and empty if they touch."/>
            <Type names="Enclosure Radiation" labels="Ambient|Emissivity" handbook="Finish"
                help="Between all faces of such rows, with shadows and reflections. It adds to any other row."/>
            <Type names="Isothermal" labels="Power, W"
                help="The faces share one unknown temperature, as on a heat pipe or in a stirred bath."/>
            <Type names="Periodic" labels="Jump"
                help="Where takes both sides. Jump is the temperature on the second side minus that on the first."/>
          </Table>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="Selections" label="Selections" panel_widget="VEMTable"
          command="AddSelection" clean_command="ClearSelections" repeat_command="1"
          number_of_elements_per_command="2" animateable="0">
        <Documentation>
          The faces that were picked without a name: pairs of a name for group("name") and their shapes.
        </Documentation>
        <Hints>
          <Table labels="Name|Shapes"/>
          <!-- Order is never 0. With panel_visibility="never", Python states would leave it out. -->
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Order" value="0"/>
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="Elsewhere" label="Elsewhere"
          command="SetElsewhere" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Boundary Value"/>
          <Entry value="1" text="Insulated"/>
          <Entry value="2" text="Automatic"/>
        </EnumerationDomain>
        <Documentation>
          What holds on the faces that no row matches. Automatic insulates them once the table has a row, and
          holds them at Boundary Value until then.
        </Documentation>
        <Hints>
          <GuiDefault value="1"/>
        </Hints>
      </IntVectorProperty>
      <StringVectorProperty name="BoundaryValue" label="Boundary Value"
          command="SetBoundaryValue" number_of_elements="1" default_values="0">
        <VEMExpressionDomain name="expression"/>
        <Documentation>
          The temperature of the faces that no row takes, unless Elsewhere insulates them.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMUnit" unit="°C or K"/>
          <PropertyWidgetDecorator type="VEMApplies" property="BoundaryValue"/>
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="PreviewOnly" label="Preview Only"
          command="SetPreviewOnly" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Show which faces each row takes, in the output Boundary, and solve nothing.
        </Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="InitialValue" label="Initial Value"
          command="SetInitialValue" number_of_elements="1" default_values="0">
        <VEMExpressionDomain name="expression"/>
        <Documentation>
          The temperature at time 0, such as 20. It may be an expression in x, y, z and the arrays of the input.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Equation" value="1"/>
          <PropertyWidgetDecorator type="VEMUnit" unit="°C or K"/>
          <GuiDefault value="20"/>
        </Hints>
      </StringVectorProperty>
      <DoubleVectorProperty name="EndTime" label="End Time"
          command="SetEndTime" number_of_elements="1" default_values="1">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          A transient run goes from time 0 to this, in seconds.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Equation" value="1"/>
          <PropertyWidgetDecorator type="VEMUnit" unit="s"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="TimeSteps" label="Time Steps"
          command="SetTimeSteps" number_of_elements="1" default_values="10">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>
          How many equal steps lead to End Time. With Adaptive steps, it only sets the times that Play shows.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Equation" value="1"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="TimeScheme" label="Time Scheme"
          command="SetTimeScheme" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Backward Euler"/>
          <Entry value="1" text="BDF2"/>
          <Entry value="2" text="Adaptive"/>
        </EnumerationDomain>
        <Documentation>
          Adaptive chooses its own steps to meet Time Tolerance, finds pulses and switches, and answers at any
          time. The others take equal steps: Backward Euler of first order, and BDF2 of second.
        </Documentation>
        <Hints>
          <GuiDefault value="2"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Equation" value="1"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="TimeTolerance" label="Time Tolerance"
          command="SetTimeTolerance" number_of_elements="1" default_values="0.001">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The error that Adaptive steps may leave, as a share of the range of the temperature. 0.001 is 0.1 K in a
          run that spans 100 K.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Equation" value="1"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="TimeScheme" value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="InputTime" label="Input Time"
          command="SetInputTime" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="First"/>
          <Entry value="1" text="Last"/>
        </EnumerationDomain>
        <Documentation>
          Which time of a transient input is read. To go on from an earlier run, apply this filter to it, choose Last,
          and write u as the Initial Value.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMApplies" property="InputTime"/>
        </Hints>
      </IntVectorProperty>
      <StringVectorProperty name="Tables" label="Tables" panel_widget="VEMTable"
          command="AddTable" clean_command="ClearTables" repeat_command="1"
          number_of_elements_per_command="2" animateable="0">
        <Documentation>
          Measured loads and properties. Paste two columns from a spreadsheet, or load a CSV file. If its name is
          load, a Power of table("load", t) follows it through time. A conductivity reads one as table("k", T()).
        </Documentation>
        <Hints>
          <Table labels="Name|Two columns" curve="1"/>
        </Hints>
      </StringVectorProperty>
      <DoubleVectorProperty name="Parameter1" label="Parameter 1"
          command="SetParameter1" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range"/>
        <Documentation>
          What $1 stands for in any entry. To compare four film coefficients, write $1 for h, and vary this in a
          Comparative View.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMApplies" property="Parameter1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Parameter2" label="Parameter 2"
          command="SetParameter2" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range"/>
        <Documentation>
          What $2 stands for in any entry.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMApplies" property="Parameter2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Parameter3" label="Parameter 3"
          command="SetParameter3" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range"/>
        <Documentation>
          What $3 stands for in any entry.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMApplies" property="Parameter3"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="Order" label="Order"
          command="SetOrder" number_of_elements="1" default_values="1">
        <IntRangeDomain name="range" min="1" max="6"/>
        <Documentation>
          The degree of the polynomials in each cell. 2 suits most meshes. If the peak may be too far off, try 3, or
          set a Tolerance.
        </Documentation>
        <Hints>
          <GuiDefault value="2"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="Space" label="Space"
          command="SetSpace" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Full"/>
          <Entry value="1" text="Serendipity"/>
        </EnumerationDomain>
        <Documentation>
          Serendipity needs a third to a half of the unknowns above order 1, at nearly the same accuracy. On
          triangles and tetrahedra it is the Lagrange element. Full is the textbook space.
        </Documentation>
        <Hints>
          <GuiDefault value="1"/>
          <PropertyWidgetDecorator type="VEMApplies" property="Space"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="EstimateError" label="Estimate Error"
          command="SetEstimateError" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Say in the Summary how far off the peak may be, in degrees, and the heat flux, in percent. The cell array
          ErrorIndicator shows where the error is.
        </Documentation>
        <Hints>
          <GuiDefault value="1"/>
          <PropertyWidgetDecorator type="VEMApplies" property="EstimateError"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="Tolerance" label="Tolerance"
          command="SetTolerance" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          The error that the heat flux may have, such as 0.02 for 2%. The filter then raises the order and splits
          cells where that pays. Temperatures are far more accurate than this. 0 keeps to Order.
        </Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="SplitCells" label="Split Cells" panel_visibility="advanced"
          command="SetSplitCells" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          With a Tolerance, split cells where a higher order does not pay, as at a sharp inner corner. Solution keeps
          the input's cells, and Field shows the detail.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMApplies" property="SplitCells"/>
        </Hints>
      </IntVectorProperty>
      <StringVectorProperty name="ExactSolution" label="Exact Solution" panel_visibility="advanced"
          command="SetExactSolution" number_of_elements="1" default_values="" animateable="0">
        <Documentation>
          If given, the errors against this expression are reported.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="ExactGradient" label="Exact Gradient" panel_visibility="advanced" panel_widget="VEMTable"
          command="AddExactGradient" clean_command="ClearExactGradient" repeat_command="1"
          number_of_elements_per_command="1" animateable="0">
        <Documentation>
          The x, y and z derivatives of the exact solution, one in each row. Without them it is differentiated
          numerically.
        </Documentation>
        <Hints>
          <Table labels="d/dx, d/dy and d/dz in turn"/>
          <PropertyWidgetDecorator type="VEMApplies" property="ExactGradient"/>
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="MassMatrix" label="Mass Matrix"
          command="SetMassMatrix" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Consistent"/>
          <Entry value="1" text="Lumped"/>
        </EnumerationDomain>
        <Documentation>
          Lumped, at order 1, keeps a sudden heating or cooling from overshooting. Consistent is the more accurate
          for smooth changes.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="VEMApplies" property="MassMatrix"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="Stabilization" label="Stabilization" panel_visibility="advanced"
          command="SetStabilization" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Dofi-dofi"/>
        </EnumerationDomain>
        <Documentation>
          Automatic is the more accurate, above all in 3D. Dofi-dofi is the textbook form, for comparing with
          other codes.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="QuadratureDegree" label="Quadrature Degree" panel_visibility="advanced"
          command="SetQuadratureDegree" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0" max="30"/>
        <Documentation>
          The degree to which data and errors are integrated. 0 picks one that suits the order.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="LinearSolver" label="Linear Solver" panel_visibility="advanced"
          command="SetLinearSolver" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Direct"/>
          <Entry value="2" text="Iterative"/>
        </EnumerationDomain>
        <Documentation>
          Direct is a Cholesky factorisation. Iterative is conjugate gradients with multigrid, and needs far
          less memory in 3D. Automatic picks the faster, and falls back to Direct if the iteration stalls.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="EstimateCondition" label="Estimate Condition" panel_visibility="advanced"
          command="SetEstimateCondition" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Add the field array ConditionNumber. This takes some tens of further solves.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="WeldPoints" label="Weld Points" panel_visibility="advanced"
          command="SetWeldPoints" number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>
          Join points that lie at the same place, and make hanging nodes conform. Turn it off to keep deliberate
          cracks.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="SampleField" label="Sample Field"
          command="SetSampleField" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>
          Fill the output Field, which has the temperature and the heat flux in full detail. Use it for Clip, Plot
          Over Line, Contour and Integrate Variables. Threshold on its array PartId shows one part.
        </Documentation>
        <Hints>
          <GuiDefault value="1"/>
        </Hints>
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
      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
        <Documentation>
          The times at which there is a solution.
        </Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="Problem">
        <Property name="Equation"/>
        <Property name="LengthUnit"/>
        <Property name="TemperatureUnit"/>
        <Property name="Axisymmetric"/>
      </PropertyGroup>
      <PropertyGroup label="Material">
        <Property name="Materials"/>
        <Property name="Conductivity"/>
        <Property name="Capacity"/>
        <Property name="SourceTerm"/>
        <Property name="Reaction"/>
      </PropertyGroup>
      <PropertyGroup label="Boundary">
        <Property name="BoundaryConditions"/>
        <Property name="Selections"/>
        <Property name="Elsewhere"/>
        <Property name="BoundaryValue"/>
        <Property name="PreviewOnly"/>
      </PropertyGroup>
      <PropertyGroup label="Time">
        <Property name="InitialValue"/>
        <Property name="EndTime"/>
        <Property name="TimeSteps"/>
        <Property name="TimeScheme"/>
        <Property name="TimeTolerance"/>
        <Property name="InputTime"/>
      </PropertyGroup>
      <PropertyGroup label="Data">
        <Property name="Tables"/>
        <Property name="Parameter1"/>
        <Property name="Parameter2"/>
        <Property name="Parameter3"/>
      </PropertyGroup>
      <PropertyGroup label="Accuracy">
        <Property name="Order"/>
        <Property name="Space"/>
        <Property name="EstimateError"/>
        <Property name="Tolerance"/>
        <Property name="SplitCells"/>
      </PropertyGroup>
      <PropertyGroup label="Verification">
        <Property name="ExactSolution"/>
        <Property name="ExactGradient"/>
      </PropertyGroup>
      <PropertyGroup label="Numerics">
        <Property name="MassMatrix"/>
        <Property name="Stabilization"/>
        <Property name="QuadratureDegree"/>
        <Property name="LinearSolver"/>
        <Property name="EstimateCondition"/>
      </PropertyGroup>
      <PropertyGroup label="Input Mesh">
        <Property name="WeldPoints"/>
      </PropertyGroup>
      <PropertyGroup label="Result">
        <Property name="SampleField"/>
        <Property name="Summary"/>
      </PropertyGroup>
      <OutputPort name="Solution" index="0"/>
      <OutputPort name="Field" index="1"/>
      <OutputPort name="Boundary" index="2"/>
      <OutputPort name="Report" index="3"/>
      <OutputPort name="Hot Spot" index="4"/>
      <Hints>
        <ShowInMenu category="VEM"/>
        <View type="None" port="1"/>
        <View type="None" port="2"/>
        <View type="SpreadSheetView" port="3"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
