#include "bindings/binding.hpp"
#include "interfaces/gaps.hpp"
#include "interfaces/sheet.hpp"

using namespace molpeel;
using namespace molpeel::interfaces;
using Points = Rows<double, 3>;
using Units = Column<std::int32_t>;

MOLPEEL_KERNEL(interfaces, module) {
    nb::class_<BallTree>(module, "BallTree")
        .def("__init__",
             [](BallTree* tree, Points centres, Column<double> radii, Units units) {
                 const nb::gil_scoped_release released;
                 new (tree) BallTree(balls_of(centres, radii), view(units));
             })
        .def("search", [](const BallTree& tree, Points points, Units units, double limit) {
            Gaps found = run_job(
                [&](Job& job) { return find_gaps(job, tree, view(points), view(units), limit); });
            return nb::make_tuple(to_array<std::int32_t>(std::move(found.rows)),
                                  to_array<double>(std::move(found.gaps)));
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
