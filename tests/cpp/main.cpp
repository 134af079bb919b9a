// The tests of sbc.hpp, in one unit so that it is compiled once.
#include "level_sets.hpp"
#include "meshes.hpp"
#include "regions.hpp"

int main() {
    test_regions();
    test_meshes();
    test_level_sets();
}
