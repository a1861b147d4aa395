<?xml version="1.0"?>
<pqevents>
  <!-- Each numbered line ends one action of the user. F4 opens a list. -->
  <!-- 1 --> <pqevent object="pqClientMainWindow/MainControlsToolbar/actionOpenData" command="activate" arguments=""/>
  <!-- 2 --> <pqevent object="pqClientMainWindow/FileOpenDialog" command="filesSelected" arguments="$PARAVIEW_DATA_ROOT/cooler.step"/>
  <pqevent object="pqClientMainWindow/pqSelectReaderDialog/listWidget" command="currentChangedbyItemName" arguments="VEM CAD Reader"/>
  <pqevent object="pqClientMainWindow/pqSelectReaderDialog/okButton" command="activate" arguments=""/>
  <!-- 3 --> <pqevent object="$APPLY" command="activate" arguments=""/>
  <!-- 4 --> <pqevent object="pqClientMainWindow/cameraToolbar/actionPositiveZ" command="activate" arguments=""/>
  <pqevent object="pqClientMainWindow/menubar" command="activate" arguments="menuFilters"/>
  <!-- 5 --> <pqevent object="pqClientMainWindow/menubar/menuFilters/VEM" command="activate" arguments="VEMSolve"/>

  <!-- 6 --> <pqevent object="$PANEL/Materials/AddRow" command="activate" arguments=""/>
  <!-- 7 --> <pqevent object="$PANEL/Materials/Row1/Handbook" command="activated" arguments="Aluminium 6061-T6"/>
  <!-- 8 --> <pqevent object="$PANEL/Materials/PickParts" command="set_boolean" arguments="true"/>
  <pqevent object="$VIEWS/Frame.0/CentralWidgetFrame/Viewport" command="mousePress" arguments="(0.5,0.5,1,1,0)"/>
  <!-- 9 --> <pqevent object="$VIEWS/Frame.0/CentralWidgetFrame/Viewport" command="mouseRelease" arguments="(0.5,0.5,1,0,0)"/>
  <pqcheck object="$PANEL/Materials/Row1/Where" property="currentText" arguments="group(&quot;chip&quot;)"/>
  <!-- 10 --> <pqevent object="$PANEL/Materials/Row1/Handbook" command="activated" arguments="Silicon"/>

  <!-- 11 --> <pqevent object="$PANEL/BoundaryConditions/AddRow" command="activate" arguments=""/>
  <pqevent object="$PANEL/BoundaryConditions/Row1/Where/Text" command="key" arguments="16777267"/>
  <!-- 12 --> <pqevent object="$PANEL/BoundaryConditions/Row1/Where" command="activated" arguments="group(&quot;sink&quot;)"/>
  <!-- 13 --> <pqevent object="$PANEL/BoundaryConditions/Row1/Type" command="activated" arguments="Convection"/>
  <!-- 14 --> <pqevent object="$PANEL/BoundaryConditions/Row1/Value" command="set_string" arguments="25"/>
  <!-- 15 --> <pqevent object="$PANEL/BoundaryConditions/Row1/Coefficient" command="set_string" arguments="40"/>
  <!-- 16 --> <pqevent object="$PANEL/BoundaryConditions/PickFaces" command="set_boolean" arguments="true"/>
  <pqevent object="$VIEWS/Frame.0/CentralWidgetFrame/Viewport" command="mousePress" arguments="(0.5,0.5,1,1,0)"/>
  <!-- 17 --> <pqevent object="$VIEWS/Frame.0/CentralWidgetFrame/Viewport" command="mouseRelease" arguments="(0.5,0.5,1,0,0)"/>
  <!-- 18 --> <pqevent object="$PANEL/BoundaryConditions/Row1/Type" command="activated" arguments="Power"/>
  <!-- 19 --> <pqevent object="$PANEL/BoundaryConditions/Row1/Value" command="set_string" arguments="10"/>

  <!-- 20 --> <pqevent object="$APPLY" command="activate" arguments=""/>
  <!-- 21 --> <pqevent object="$PANEL/Summary/SaveReport" command="activate" arguments=""/>
  <!-- 22 --> <pqevent object="pqClientMainWindow/SaveReportDialog" command="filesSelected" arguments="$PARAVIEW_DATA_ROOT/report.csv"/>
</pqevents>
