// Atoms in a periodic box, as one cell of them and those of their images that lie around it. The
// search for neighbours then needs no knowledge of the box.
//
// An image is an exact translate of its atom, and is perturbed alike, so every copy of a face is
// the same face. A tie between an atom and its own image would survive that perturbation. So a box
// that lets one probe touch both is first repeated into a wider cell.
#pragma once

#include <array>
#include <memory>

#include "spatial/balls.hpp"

namespace molpeel {

// The three cell vectors.
using Box = std::array<Vec3, 3>;

class PeriodicBalls {
  public:
    // A site is an atom of the cell, and a shift counts cell vectors.
    struct Image {
        int site;
        Vector<int> shift;
    };

    // There is an image of every ball that comes within `reach` of a ball of the cell.
    PeriodicBalls(std::span<const Vec3> xyz, std::span<const double> radii, const Box& box,
                  double probe, double reach, Job& job);

    const std::shared_ptr<Balls>& balls() const { return balls_; }
    int attempt() const { return balls_->attempt(); }
    void perturb(int attempt);

    const Image& image(int ball) const { return images_[balls_->row(ball)]; }
    bool in_cell(int ball) const {
        return balls_->copies(ball) && image(ball).shift == Vector<int>{0, 0, 0};
    }
    // Those of the ball's site, itself among them.
    std::span<const Image> images_of(int ball) const {
        const Site& site = sites_[image(ball).site];
        return std::span(images_).subspan(site.first_image, site.images);
    }
    // The ball that lies so many cells on, or -1 if that is out of reach.
    int shifted(int ball, const Vector<int>& shift) const;

    // Calls give(row, share) for the caller's atoms that a ball stands for. What is given for all
    // the balls of the cell adds up to one box.
    template <class Give>
    void for_each_atom(int ball, Give give) const {
        const int copies = balls_->copies(ball);
        for (int copy = 0; copy < copies; ++copy) {
            give(sites_[image(ball + copy).site].row, 1.0 / (copies * boxes_));
        }
    }
    std::size_t rows() const { return rows_; }

  private:
    struct Site {
        int row;
        int first_image, images;
        int own_image;  // The one with no shift.
    };

    std::vector<Vec3> fill_cell(std::span<const Vec3> xyz, std::span<const double> radii,
                                const Box& box, const Vector<int>& repeats, const Box& cell);
    void find_images(std::span<const Vec3> places, const Box& cell, double reach);

    std::size_t rows_;
    double boxes_ = 1;  // In one cell.
    std::vector<Site> sites_;
    std::vector<Image> images_;  // By site. They are the rows of the balls.
    std::shared_ptr<Balls> balls_;
};

}  // namespace molpeel
