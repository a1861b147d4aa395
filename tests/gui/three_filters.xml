<?xml version="1.0"?>
<pqevents>
  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menu_File"/>
  <pqevent object="pqClientMainWindow/menubar/menu_File" command="activate" arguments="actionFileOpen"/>
  <pqevent object="pqClientMainWindow/FileOpenDialog" command="filesSelected" arguments="$PARAVIEW_DATA_ROOT/mesh.off"/>
  <pqevent object="pqClientMainWindow/pqSelectReaderDialog/listWidget" command="currentChangedbyItemName" arguments="VEM Mesh Reader"/>
  <pqevent object="pqClientMainWindow/pqSelectReaderDialog/okButton" command="activate" arguments=""/>
  <pqevent object="$APPLY" command="activate" arguments=""/>

  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menuFilters"/>
  <pqevent object="pqClientMainWindow/menubar/menuFilters/VEM" command="activate" arguments="VEMQuality"/>
  <pqevent object="$APPLY" command="activate" arguments=""/>
  <pqcheck object="pqClientMainWindow/variableToolbar/displayColor/Variables" property="currentText" arguments="Quality"/>

  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menuFilters"/>
  <pqevent object="pqClientMainWindow/menubar/menuFilters/VEM" command="activate" arguments="AgglomerateMesh"/>
  <pqevent object="$APPLY" command="activate" arguments=""/>
  <pqcheck object="pqClientMainWindow/variableToolbar/displayColor/Variables" property="currentText" arguments="AgglomerateId"/>

  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menuFilters"/>
  <pqevent object="pqClientMainWindow/menubar/menuFilters/VEM" command="activate" arguments="VEMSolve"/>
  <pqcheck object="$PANEL/Equation/ComboBox" property="currentText" arguments="Steady (Poisson)"/>
  <pqevent object="$PANEL/BoundaryConditions/AddRow" command="activate" arguments=""/>
  <pqevent object="$PANEL/BoundaryConditions/AddRow" command="activate" arguments=""/>
  <pqcheck object="$PANEL/BoundaryConditions/Row2/Where" property="currentText" arguments=""/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Where/Text" command="set_string" arguments="x &gt; 0.99"/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Type" command="activated" arguments="Insulated"/>
  <pqcheck object="$PANEL/BoundaryConditions/Row1/Value" property="enabled" arguments="false"/>
  <pqevent object="$PANEL/BoundaryConditions/Row2/Where/Text" command="set_string" arguments="x &lt; 0.01"/>
  <pqevent object="$PANEL/BoundaryConditions/Row2/Type" command="activated" arguments="Temperature"/>
  <pqevent object="$PANEL/BoundaryConditions/Row2/Value" command="set_string" arguments="3"/>
  <pqcheck object="$PANEL/BoundaryConditions/Row2/Coefficient" property="enabled" arguments="false"/>
  <pqevent object="$PANEL/BoundaryConditions/Row2/Up" command="activate" arguments=""/>
  <pqevent object="$APPLY" command="activate" arguments=""/>
  <pqcheck object="pqClientMainWindow/variableToolbar/displayColor/Variables" property="currentText" arguments="u"/>
  <pqevent object="$PANEL/SourceTerm/SourceTerm" command="set_string" arguments="2 * y"/>
  <pqevent object="$APPLY" command="activate" arguments=""/>

  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menu_File"/>
  <pqevent object="pqClientMainWindow/menubar/menu_File" command="activate" arguments="actionFileSaveServerState"/>
  <pqevent object="pqClientMainWindow/FileSaveServerStateDialog" command="filesSelected" arguments="$PARAVIEW_DATA_ROOT/saved.pvsm"/>
</pqevents>
