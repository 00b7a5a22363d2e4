//! How large the elements should be at each place.

use super::{Refinement, SECTORS, Tip};
use crate::geometry::{Edge, Point};
use crate::outline::Outline;
use crate::table::Band;
use crate::{Error, Result};
use std::f64::consts::PI;

// These hold at a fineness of one; sizes are inversely proportional to the fineness.
/// The rise in size for each unit of distance from a refined place.
const GROWTH: f64 = 0.8;
const CONCAVE_ARC_ANGLE: f64 = 0.4;
const CONVEX_ARC_ANGLE: f64 = 0.5;
const LENGTH_OVER_WALL: f64 = 2.0;
const SHARP_CORNER_SHARE: f64 = 0.02;

pub struct Sizing<'a> {
    outline: &'a Outline,
    tips: &'a [Tip],
    fineness: f64,
    largest: f64,
    sectors: usize,
    arcs: Vec<(Edge, f64)>,
    zones: Vec<Refinement>,
    bands: &'a [Band],
}

impl<'a> Sizing<'a> {
    pub fn new(
        outline: &'a Outline,
        tips: &'a [Tip],
        zones: &[Refinement],
        bands: &'a [Band],
        fineness: f64,
    ) -> Self {
        let (mut arcs, mut zones) = (Vec::new(), zones.to_vec());
        for edge in outline.edges() {
            if edge.is_arc() {
                let angle = if edge.sweep < 0.0 { CONCAVE_ARC_ANGLE } else { CONVEX_ARC_ANGLE };
                arcs.push((*edge, angle * edge.radius()));
            }
            // The stress is singular at a re-entrant corner.
            for next in outline.edges().iter().filter(|next| next.from == edge.to) {
                if edge.tangent(1.0).angle_to(next.tangent(0.0)) < -0.3 {
                    let size = SHARP_CORNER_SHARE * edge.length().min(next.length());
                    zones.push(Refinement { centre: edge.to, radius: 0.0, size });
                }
            }
        }
        let sectors = (SECTORS * fineness).round().max(2.0) as usize;
        Self {
            outline,
            tips,
            fineness,
            sectors,
            largest: 0.6 * outline.area().sqrt(),
            arcs,
            zones,
            bands,
        }
    }

    /// How many elements meet at a tip, on each side of the crack.
    pub fn sectors(&self) -> usize {
        self.sectors
    }

    pub fn sector_angle(&self) -> f64 {
        PI / self.sectors() as f64
    }

    pub fn at(&self, p: Point) -> f64 {
        let mut size = self.largest;
        for zone in &self.zones {
            size = size.min(zone.size + GROWTH * (p.distance(zone.centre) - zone.radius).max(0.0));
        }
        for band in self.bands {
            size = size.min(LENGTH_OVER_WALL * band.width() + GROWTH * band.distance(p));
        }
        for (arc, on_arc) in &self.arcs {
            if *on_arc < size && GROWTH * (p.distance(arc.from) - arc.length()) < size {
                size = size.min(on_arc + GROWTH * arc.distance(p));
            }
        }
        let around = |tip: &Tip| self.sector_angle() * p.distance(tip.position).max(tip.radius);
        self.tips.iter().map(around).fold(size / self.fineness, f64::min)
    }

    /// The fractions at which to cut an edge, both ends included. `budget` counts down the cuts.
    pub fn divide(&self, edge: &Edge, on_outline: bool, budget: &mut f64) -> Result<Vec<f64>> {
        let (edges, middle, length) = (self.outline.edges(), edge.at(0.5), edge.length());
        let own = edges.iter().min_by(|a, b| a.distance(middle).total_cmp(&b.distance(middle)));
        let apart = |other: &&Edge| {
            own.is_some_and(|own| {
                ![own.from, own.to].iter().any(|p| [other.from, other.to].contains(p))
            })
        };
        let opposite: Vec<_> = edges.iter().filter(|_| on_outline).filter(apart).collect();
        let size = |t: f64| {
            let p = edge.at(t.min(1.0));
            let wall = opposite.iter().map(|other| other.distance(p)).fold(f64::MAX, f64::min);
            self.at(p).min(wall * LENGTH_OVER_WALL / self.fineness) / length
        };
        // March along, counting the elements passed, then space the cuts evenly in that count.
        let mut marks = vec![(0.0, 0.0)];
        let (mut t, mut count, mut here) = (0.0, 0.0, size(0.0));
        while t < 1.0 {
            let next = (t + 0.25 * here).min(1.0);
            let there = size(next);
            count += 2.0 * (next - t) / (here + there);
            if count > *budget || marks.len() as f64 > 8.0 * *budget {
                return Err(Error::MeshTooLarge);
            }
            (t, here) = (next, there);
            marks.push((t, count));
        }
        *budget -= count;
        let pieces = (count - 0.25).ceil().max(1.0);
        let inner = (1..pieces as usize).map(|cut| {
            let target = count * cut as f64 / pieces;
            let after = marks.partition_point(|mark| mark.1 < target);
            let ((t0, c0), (t1, c1)) = (marks[after - 1], marks[after]);
            t0 + (t1 - t0) * (target - c0) / (c1 - c0)
        });
        Ok([0.0].into_iter().chain(inner).chain([1.0]).collect())
    }
}
