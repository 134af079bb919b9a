//! Lists of faces, each a list of vertex numbers.

use crate::host::list::List;
use crate::host::pack::clone_and_pack;

/// See [`Loops::window`].
pub const WINDOW: usize = 8;

/// The outward faces of a tetrahedron of positive volume.
pub const TETRAHEDRON: [[u32; 3]; 4] = [[0, 1, 3], [1, 2, 3], [2, 0, 3], [0, 2, 1]];

#[derive(Clone, Copy, Debug, Default)]
pub struct Face {
    pub start: u32,
    pub end: u32,
    /// The part of the boundary that the face belongs to.
    pub part: u32,
    /// Whether all faces of that part lie in one plane.
    pub flat: bool,
}

#[derive(Debug, Default)]
pub struct Loops {
    pub faces: List<Face>,
    pub corners: List<u32>,
}
clone_and_pack!(Loops { faces, corners });

impl Loops {
    pub fn clear(&mut self) {
        self.faces.clear();
        self.corners.clear();
    }

    #[inline]
    pub fn push(&mut self, corners: impl IntoIterator<Item = u32>, part: u32, flat: bool) {
        self.corners.extend(corners);
        self.close(part, flat);
    }

    /// Makes a face of the corners pushed since the last one.
    #[inline]
    pub fn close(&mut self, part: u32, flat: bool) {
        let start = self.faces.last().map_or(0, |face| face.end);
        self.faces.push(Face { start, end: self.corners.len() as u32, part, flat });
    }

    /// Adds a face of the first `count` corners, unless that is none. The rest are copied too, and dropped.
    #[inline(always)]
    pub fn push_first(&mut self, corners: &[u32], count: usize, like: &Face) {
        let (start, n_faces) = (self.corners.len(), self.faces.len());
        self.corners.extend_from_slice(corners);
        self.corners.truncate(start + count);
        self.faces.push(Face { start: start as u32, end: (start + count) as u32, ..*like });
        self.faces.truncate(n_faces + usize::from(count > 0));
    }

    #[inline(always)]
    pub fn of(&self, face: &Face) -> &[u32] {
        &self.corners[face.start as usize..face.end as usize]
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (&Face, &[u32])> + Clone {
        self.faces.iter().map(|face| (face, self.of(face)))
    }

    /// The edges of all faces, each as two positions in the list of corners.
    pub fn edges_by_position(&self) -> impl Iterator<Item = [u32; 2]> {
        self.faces.iter().flat_map(|&Face { start, end, .. }| {
            (start..end).map(move |k| [k, if k + 1 < end { k + 1 } else { start }])
        })
    }

    /// A face's first corners, and then whatever follows them. Most faces fit, and a loop of fixed length is
    /// quicker than one whose end is mispredicted.
    #[inline(always)]
    pub fn window(&self, face: &Face) -> [u32; WINDOW] {
        let rest = &self.corners[face.start as usize..];
        rest.first_chunk().copied().unwrap_or_else(|| std::array::from_fn(|k| rest[k.min(rest.len() - 1)]))
    }

    /// Visits every corner of a face with true, and perhaps some others with false.
    #[inline(always)]
    pub fn for_each_in_window(&self, face: &Face, mut visit: impl FnMut(u32, bool)) {
        let (window, len) = (self.window(face), (face.end - face.start) as usize);
        (0..WINDOW).for_each(|k| visit(window[k], k < len));
        if len > WINDOW {
            self.of(face)[WINDOW..].iter().for_each(|&corner| visit(corner, true));
        }
    }

    /// Where the faces of one part stand, given that faces are sorted by part.
    pub fn positions(&self, part: u32) -> std::ops::Range<usize> {
        let start = self.faces.partition_point(|face| face.part < part);
        start..start + self.faces[start..].iter().take_while(|face| face.part == part).count()
    }

    pub fn part(&self, part: u32) -> &[Face] {
        &self.faces[self.positions(part)]
    }

    /// Turns over the chosen faces from `first` on, in `dim` dimensions. A polygon keeps its first corner.
    pub fn reverse(&mut self, dim: usize, first: usize, chosen: impl Fn(&Face) -> bool) {
        for face in self.faces[first..].iter().filter(|face| chosen(face)) {
            let corners = &mut self.corners[face.start as usize..face.end as usize];
            match dim {
                3 => corners[1..].reverse(),
                _ => corners.swap(dim - 2, dim - 1),
            }
        }
    }
}

/// The edges of a closed loop, starting with the one that leaves its first corner.
#[inline(always)]
pub fn edges<T: Copy>(corners: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    (0..corners.len()).map(move |k| [corners[k], corners[if k + 1 < corners.len() { k + 1 } else { 0 }]])
}

/// The simplices that sweep a face from its first corner. A face of `D` corners is its own simplex.
#[inline(always)]
pub fn simplices<const D: usize>(corners: &[u32]) -> impl Iterator<Item = [u32; D]> + Clone {
    (0..(corners.len() + 1).saturating_sub(D)).map(move |k| {
        let mut simplex = [corners[0]; D];
        simplex[1..].copy_from_slice(&corners[k + 1..k + D]);
        simplex
    })
}
