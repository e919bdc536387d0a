// What every file of bindings needs: arrays in, arrays out, the job and the error.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <span>
#include <utility>
#include <vector>

#include "mesh/triangle.hpp"
#include "numeric/sign_filter.hpp"
#include "numeric/vector.hpp"
#include "parallel/job.hpp"

namespace molpeel {

namespace nb = nanobind;

template <class T>
using Column = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T, int width>
using Rows = nb::ndarray<const T, nb::shape<-1, width>, nb::c_contig, nb::device::cpu>;
using Points = Rows<double, 3>;

template <class T>
std::span<const T> view(const Column<T>& column) {
    return {column.data(), column.shape(0)};
}

inline std::span<const Vec3> view(const Rows<double, 3>& points) {
    return {reinterpret_cast<const Vec3*>(points.data()), points.shape(0)};
}

inline std::span<const Triangle> view(const Rows<std::int32_t, 3>& triangles) {
    return {reinterpret_cast<const Triangle*>(triangles.data()), triangles.shape(0)};
}

inline std::vector<Ball> balls_of(const Rows<double, 3>& centres, const Column<double>& radii) {
    std::vector<Ball> balls(radii.shape(0));
    for (std::size_t k = 0; k < balls.size(); ++k) balls[k] = {view(centres)[k], radii(k)};
    return balls;
}

// Hands a vector to NumPy without a copy. Items of several Scalars become rows. With nb::memview
// it is a memoryview, for callers that have no time to import NumPy.
template <class Scalar, class Framework = nb::numpy, class Item, class Allocator>
nb::object to_array(std::vector<Item, Allocator>&& items) {
    using Items = std::vector<Item, Allocator>;
    constexpr std::size_t width = sizeof(Item) / sizeof(Scalar);
    if (items.empty()) items.reserve(1);  // NumPy wants an address even for no rows.
    auto* kept = new Items(std::move(items));
    const nb::capsule owner(kept, [](void* p) noexcept { delete static_cast<Items*>(p); });
    const std::size_t shape[] = {kept->size(), width};
    return nb::cast(nb::ndarray<Framework, Scalar>(kept->data(), width == 1 ? 1 : 2, shape, owner));
}

// Raises a class of molpeel.errors.
[[noreturn]] inline void raise_error(const char* type, const char* message) {
    const nb::object error = nb::module_::import_("molpeel.errors").attr(type);
    PyErr_SetString(error.ptr(), message);
    throw nb::python_error();
}

// Runs work(Job&) without the GIL, under the settings of molpeel.kernels.job.
template <class Work>
auto run_job(Work work) {
    const nb::module_ settings = nb::module_::import_("molpeel.kernels.job");
    const nb::object report = settings.attr("report");
    Job job(nb::cast<int>(settings.attr("thread_count")()), [&](const char* stage, double done) {
        const nb::gil_scoped_acquire gil;
        report(stage, done);
    });
    try {
        const nb::gil_scoped_release released;
        return work(job);
    } catch (const InputError& error) {
        raise_error("InputError", error.what());
    } catch (const Inconsistent& error) {
        raise_error("GeometryError", error.what());
    }
}

// The kernels that module.cpp binds. Each enters itself, so that no file lists them all.
struct KernelRegistry {
    using Bind = void (*)(nb::module_&);

    KernelRegistry(const char* name, Bind bind) { entries().emplace_back(name, bind); }

    static std::vector<std::pair<const char*, Bind>>& entries() {
        static std::vector<std::pair<const char*, Bind>> all;
        return all;
    }
};

}  // namespace molpeel

// As NB_MODULE, for the submodule that `from molpeel.kernels import name` gives.
#define MOLPEEL_KERNEL(name, variable)                                     \
    static void bind_##name(nanobind::module_&);                           \
    static const molpeel::KernelRegistry entry_##name(#name, bind_##name); \
    static void bind_##name(nanobind::module_& variable)
