<?xml version="1.0"?>
<pqevents>
  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menuFilters"/>
  <pqevent object="pqClientMainWindow/menubar/menuFilters/VEM" command="activate" arguments="VEMSolve"/>
  <pqevent object="$PANEL/BoundaryConditions/AddSelectedFaces" command="activate" arguments=""/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Type" command="activated" arguments="Power"/>
  <pqevent object="$PANEL/BoundaryConditions/AddRow" command="activate" arguments=""/>
  <!-- F4 opens the list. -->
  <pqevent object="$PANEL/BoundaryConditions/Row2/Where/Text" command="key" arguments="16777267"/>
  <pqevent object="$PANEL/BoundaryConditions/Row2/Where" command="activated" arguments="tag == 7"/>
  <pqevent object="$PANEL/BoundaryConditions/Row2/Type" command="activated" arguments="Temperature"/>
  <pqevent object="$PANEL/PreviewOnly/CheckBox" command="set_boolean" arguments="true"/>
  <pqevent object="$APPLY" command="activate" arguments=""/>

  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menu_File"/>
  <pqevent object="pqClientMainWindow/menubar/menu_File" command="activate" arguments="actionFileSaveServerState"/>
  <pqevent object="pqClientMainWindow/FileSaveServerStateDialog" command="filesSelected" arguments="$PARAVIEW_DATA_ROOT/saved.pvsm"/>
</pqevents>
