// Prints the example's relaxation as JSON, before and after it is solved. The input is a chip and U.

#define main right_main
#include "../../examples/solution.cpp"
#undef main

template <class Entry>
std::ostream& operator<<(std::ostream& out, const vector<Entry>& entries) {
    out << '[';
    for (size_t index = 0; index < entries.size(); ++index) out << (index ? "," : "") << entries[index];
    return out << ']';
}

void print(const Relaxation& state) {
    std::cout << "{\"A\":" << state.tableau << ",\"value\":" << state.value
              << ",\"low\":" << state.low << ",\"high\":" << state.high
              << ",\"basic\":" << state.basic << ",\"nonbasic\":" << state.nonbasic
              << ",\"TOTAL\":" << state.total << ",\"SLACK\":" << SLACK
              << ",\"EPSILON\":" << EPSILON << "}\n";
}

int main() {
    const Chip chip(std::cin);
    int bound;
    std::cin >> bound;
    Relaxation relaxation(chip);
    const vector<int> caps = chip.caps(bound);
    std::copy(caps.begin(), caps.end(), relaxation.high.begin());
    std::cout.precision(17);
    print(relaxation);
    const int most = relaxation.solve(0);
    print(relaxation);
    std::cout << most << '\n';
}
