// The one extension. Each MOLPEEL_KERNEL in this folder becomes a submodule of it.
#include "bindings/binding.hpp"

NB_MODULE(_native, module) {
    molpeel::reuse_freed_memory();
    // A host may exit while it still holds a result. That is no leak to warn its users of.
    nanobind::set_leak_warnings(false);
    for (const auto& [name, bind] : molpeel::KernelRegistry::entries()) {
        nanobind::module_ submodule = module.def_submodule(name);
        bind(submodule);
    }
}
