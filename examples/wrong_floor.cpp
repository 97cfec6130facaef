// WRONG: it never branches, as if a layout always reached the floor of the relaxation.

#define main right_main
#include "solution.cpp"
#undef main

int main() {
    const Chip chip(std::cin);
    print_answer(chip, descend(chip, [](const Chip&, Relaxation&, int) { return true; }));
}
