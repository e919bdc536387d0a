#include "common/binding.hpp"

NB_MODULE(surface, module) { module.doc() = "The analytical surface and its mesh."; }
