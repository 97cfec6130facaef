// WRONG: it gives up on a total after 200 nodes, as if any layout would be found by then.

#define main right_main
#include "solution.cpp"
#undef main

constexpr int MOST_CASES = 200;

bool reaches_soon(const Chip& chip, Relaxation& relaxation, int bound, int& cases) {
    if (++cases > MOST_CASES || relaxation.solve(bound) < bound) return false;
    const int column = least_whole_column(chip, relaxation);
    if (column < 0) return true;
    const double count = std::floor(relaxation.value[column]);
    const double low = std::exchange(relaxation.low[column], count + 1);
    const bool with_more = reaches_soon(chip, relaxation, bound, cases);
    relaxation.low[column] = low;
    if (with_more) return true;
    const double high = std::exchange(relaxation.high[column], count);
    const bool with_fewer = reaches_soon(chip, relaxation, bound, cases);
    relaxation.high[column] = high;
    return with_fewer;
}

bool settles(const Chip& chip, Relaxation& relaxation, int bound) {
    int cases = 0;
    return reaches_soon(chip, relaxation, bound, cases);
}

int main() {
    const Chip chip(std::cin);
    print_answer(chip, descend(chip, settles));
}
