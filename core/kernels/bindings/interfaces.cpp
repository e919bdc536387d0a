#include "bindings/binding.hpp"
#include "interfaces/gaps.hpp"
#include "interfaces/near_dots.hpp"
#include "interfaces/sheet.hpp"

using namespace molpeel;
using namespace molpeel::interfaces;
using Units = Column<std::int32_t>;

static nb::tuple columns_of(Gaps found) {
    return nb::make_tuple(to_array<std::int32_t>(std::move(found.rows)),
                          to_array<double>(std::move(found.gaps)));
}

MOLPEEL_KERNEL(interfaces, module) {
    nb::class_<BallTree>(module, "BallTree")
        .def("__init__",
             [](BallTree* tree, Points centres, Column<double> radii, Units units) {
                 const nb::gil_scoped_release released;
                 new (tree) BallTree(balls_of(centres, radii), view(units));
             })
        .def("search", [](const BallTree& tree, Points points, Units units, double limit) {
            return columns_of(run_job(
                [&](Job& job) { return find_gaps(job, tree, view(points), view(units), limit); }));
        });

    module.def("nearest_dots", [](Points dots, Points points, double limit) {
        return columns_of(
            run_job([&](Job& job) { return nearest_dots(job, view(dots), view(points), limit); }));
    });

    module.def("decaying_sums",
               [](Points centres, Column<double> weights, Points points, double reach) {
                   return to_array<double>(run_job([&](Job& job) {
                       return decaying_sums(job, view(centres), view(weights), view(points), reach);
                   }));
               });

    module.def("sheet", [](Points centres, Column<double> radii, Units units, double probe) {
        Sheet sheet = run_job([&](Job& job) {
            return build_sheet(job, view(centres), view(radii), view(units), probe);
        });
        return nb::make_tuple(to_array<std::int32_t>(std::move(sheet.atoms)),
                              to_array<double>(std::move(sheet.areas)),
                              to_array<std::int32_t>(std::move(sheet.corners)),
                              to_array<double>(std::move(sheet.outlines)));
    });
}
