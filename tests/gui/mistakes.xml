<?xml version="1.0"?>
<pqevents>
  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menuFilters"/>
  <pqevent object="pqClientMainWindow/menubar/menuFilters/VEM" command="activate" arguments="VEMSolve"/>
  <pqcheck object="$PANEL/SourceTerm/SourceTerm" property="text" arguments="0"/>
  <pqcheck object="$PANEL/BoundaryValue" property="visible" arguments="false"/>
  <pqcheck object="$PANEL/Axisymmetric" property="visible" arguments="false"/>
  <pqcheck object="$PANEL/Parameter1" property="visible" arguments="false"/>

  <!-- With an empty table it asks for a condition, and leaves the input there to be clicked. -->
  <pqevent object="$APPLY" command="activate" arguments=""/>
  <pqevent object="pqClientMainWindow" command="pause" arguments="200"/>
  <pqcheck object="$PANEL/BoundaryConditions" property="isAtFault" arguments="true"/>
  <pqevent object="$PANEL/BoundaryConditions/AddRow" command="activate" arguments=""/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Where/Text" command="key" arguments="16777267"/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Where" command="activated" arguments="group(&quot;Z min&quot;)"/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Type" command="activated" arguments="Radiation"/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Handbook" command="activated" arguments="Aluminium, anodised"/>
  <pqcheck object="$PANEL/BoundaryConditions/Row1/Coefficient" property="text" arguments="0.82"/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Type" command="activated" arguments="Temperature"/>
  <pqcheck object="$PANEL/BoundaryConditions/Row1/Coefficient" property="visible" arguments="false"/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Value" command="set_string" arguments="20 + $1"/>
  <pqevent object="pqClientMainWindow" command="pause" arguments="200"/>
  <pqcheck object="$PANEL/Parameter1" property="visible" arguments="true"/>

  <pqevent object="$PANEL/BoundaryConditions/PickFaces" command="set_boolean" arguments="true"/>
  <pqevent object="$VIEWS/Frame.1/CentralWidgetFrame/Viewport" command="mousePress" arguments="(0.51,0.52,1,1,0)"/>
  <pqevent object="$VIEWS/Frame.1/CentralWidgetFrame/Viewport" command="mouseRelease" arguments="(0.51,0.52,1,0,0)"/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Type" command="activated" arguments="Power"/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Value" command="set_string" arguments="table(&quot;load&quot;, t)"/>
  <pqevent object="$APPLY" command="activate" arguments=""/>
  <pqevent object="pqClientMainWindow" command="pause" arguments="200"/>
  <pqcheck object="$PANEL/BoundaryConditions/Row1/Value" property="isAtFault" arguments="true"/>

  <pqevent object="$PANEL/Tables/AddRow" command="activate" arguments=""/>
  <pqevent object="$PANEL/Tables/Row1/Twocolumns/Load" command="activate" arguments=""/>
  <pqevent object="pqClientMainWindow/LoadTableDialog" command="filesSelected" arguments="$PARAVIEW_DATA_ROOT/load.csv"/>
  <pqcheck object="$PANEL/Tables/Row1/Twocolumns/Verdict" property="text" arguments="Rows: 2"/>
  <pqevent object="$APPLY" command="activate" arguments=""/>
  <pqevent object="pqClientMainWindow" command="pause" arguments="200"/>
  <pqcheck object="$PANEL/BoundaryConditions/Row1/Value" property="isAtFault" arguments="false"/>
  <pqcheck object="$PANEL/Summary/Copy" property="enabled" arguments="true"/>

  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menu_File"/>
  <pqevent object="pqClientMainWindow/menubar/menu_File" command="activate" arguments="actionFileSaveServerState"/>
  <pqevent object="pqClientMainWindow/FileSaveServerStateDialog" command="filesSelected" arguments="$PARAVIEW_DATA_ROOT/saved.pvsm"/>
</pqevents>
