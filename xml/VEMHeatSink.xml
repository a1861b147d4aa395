<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <VEMSourceProxy name="VEMHeatSink" label="VEM Heat Sink" class="vtkVEMHeatSink">
      <Documentation short_help="A finned heat sink to try the filters on."
          long_help="A finned heat sink to try the filters on.">
        A tetrahedral mesh in metres, 60 mm wide. The cell array tag is 1 on the triangles of the heated base, 2 on
        those of the fins, 3 on those of the other surfaces and 10 on the tetrahedra.
      </Documentation>
      <Hints>
        <ShowInMenu category="VEM"/>
      </Hints>
    </VEMSourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
