// Runs the snippets of docs/cpp.md.
#include "../cpp/checks.hpp"

int main() {
    const std::vector<std::vector<double>> elements(4, {CUBE[0], CUBE[0] + 24});
    double first_moment = 0;
#include "cpp_1.cpp"
    EXPECT_CLOSE(first_moment, 2.0);

#include "cpp_2.cpp"
    EXPECT(evaluations > 0 && error < 1e-11);
    std::printf("%.10f\n", value);

#include "cpp_3.cpp"
    std::printf("%.8f\n", area);
}
