# ParaView makes a proxy by its class's name, so these must be in a wrapped module.
vtk_module_add_module(ParaVEM::Proxies FORCE_STATIC
  CLASSES vtkSMVEMExpressionDomain vtkSMVEMRegionArraysDomain vtkSMVEMSourceProxy vtkVEMSurfaceMender
  SOURCES colour_maps.cpp downstream.cpp legends.cpp python_path.cpp python_trace.cpp wireframe_ids.cpp)
paravem_link_alone(ParaView::RemotingViews)
vtk_module_link(ParaVEM::Proxies PRIVATE vem ParaView::RemotingViews ${CMAKE_DL_LIBS})
get_property(target TARGET ParaVEM::Proxies PROPERTY ALIASED_TARGET)
paravem_enable_warnings(${target})
