# ParaView makes a proxy by its class's name, so these must be in a wrapped module.
vtk_module_add_module(ParaVEM::Proxies FORCE_STATIC CLASSES vtkSMVEMSourceProxy)
vtk_module_link(ParaVEM::Proxies PRIVATE vem)
get_property(target TARGET ParaVEM::Proxies PROPERTY ALIASED_TARGET)
paravem_enable_warnings(${target})
