// Analog Circuits, for all subtasks. docs/editorial.md explains it.
//
//     g++ -std=c++17 -O2 -o solution solution.cpp && ./solution < chip.in
//
// Rows are lines 0 to N - 1, and columns N to 2N - 1. T = 0 is read as no bus rule.
//
// Caps are exact, but the relaxation is solved in doubles and trusted, so nothing here is proven.
// Long chains of buses magnify its rounding errors, and it is far too slow on chips that are
// designed against branching, such as many small projective planes.

#include <algorithm>
#include <cmath>
#include <iostream>
#include <numeric>
#include <utility>
#include <vector>

using std::vector;

constexpr double ZERO = 1e-11;    // a smaller entry of the tableau counts as 0
constexpr double EPSILON = 1e-7;  // a smaller pivot, or distance from a range, counts as 0
constexpr double SLACK = 0.01;    // bounds the total's rounding error, and also its perturbations

struct Chip {
    int size = 0;
    vector<std::pair<int, int>> open;  // each open slot's two lines
    vector<vector<int>> buses;         // for each row, the lines that it lists
    vector<int> old, usable, shares;   // for each line; a share is in thousandths

    explicit Chip(std::istream& in) {
        in >> size;
        old = usable = shares = vector<int>(2 * size);
        for (int row = 0; row < size; ++row) {
            for (int column = size; column < 2 * size; ++column) {
                char slot;
                in >> slot;
                if (slot == '.') open.emplace_back(row, column);
                for (int line : {row, column}) {
                    old[line] += slot == 'C';
                    usable[line] += slot != '/';
                }
            }
        }
        buses.resize(size);
        for (vector<int>& bus : buses) {
            int length;
            in >> length;
            bus.resize(length);
            for (int& column : bus) {
                in >> column;
                column += size - 1;
            }
        }
        for (int& share : shares) {
            double value;
            in >> value;
            share = std::lround(1000 * value);
        }
    }

    int over_rows(const vector<int>& counts) const {
        return std::accumulate(counts.begin(), counts.begin() + size, 0);
    }

    int over_columns(const vector<int>& counts) const {
        return std::accumulate(counts.begin() + size, counts.end(), 0);
    }

    // Returns the most that each line can hold, if the total is at most `total`.
    vector<int> caps(int total) const {
        vector<int> caps(2 * size);
        for (int line = 0; line < 2 * size; ++line)
            caps[line] = std::min(usable[line], shares[line] * total / 1000);
        for (int row = 0; row < size; ++row) {
            int supply = 0;
            for (int column : buses[row]) supply += caps[column];
            if (!buses[row].empty()) caps[row] = std::min(caps[row], supply);
        }
        return caps;
    }

    bool admits(const vector<int>& caps) const {
        for (int line = 0; line < 2 * size; ++line)
            if (old[line] > caps[line]) return false;
        return true;
    }
};

// The linear relaxation, and a bounded dual simplex for it.
//
// Its variables are each line's count, each row's surplus over its bus, the total, and the slots.
// Row i of the tableau says how much variable basic[i] grows as each nonbasic one does. Only the
// ranges ever change, so one tableau serves all nodes and all bounds.
struct Relaxation {
    int total;  // the index of the total and of its row; it has no range, so it stays basic
    vector<double> low, high, value;
    vector<int> basic, nonbasic;
    vector<vector<double>> tableau;

    explicit Relaxation(const Chip& chip) : total(3 * chip.size) {
        const int lines = 2 * chip.size, slots = chip.open.size();
        low = value = vector<double>(total + 1 + slots, 0);
        high = vector<double>(total + 1 + slots, 1);
        basic.resize(total + 1);
        nonbasic.resize(slots);
        std::iota(basic.begin(), basic.end(), 0);
        std::iota(nonbasic.begin(), nonbasic.end(), total + 1);
        tableau.assign(total + 1, vector<double>(slots, 0));
        for (int line = 0; line < lines; ++line) low[line] = value[line] = chip.old[line];
        value[total] = chip.over_rows(chip.old);
        for (int slot = 0; slot < slots; ++slot) {
            auto [row, column] = chip.open[slot];
            tableau[row][slot] = tableau[column][slot] = 1;
            // Uneven perturbations of the objective break ties, on which a simplex stalls.
            tableau[total][slot] = 1 + SLACK / slots * std::fmod(0.618034 * slot * slot, 1);
        }
        for (int row = 0; row < chip.size; ++row) {
            const int surplus = lines + row;
            low[surplus] = -chip.size * chip.size;  // no surplus can be lower
            high[surplus] = 0;
            if (!chip.buses[row].empty()) add(surplus, row, 1);
            for (int column : chip.buses[row]) add(surplus, column, -1);
        }
    }

    // Returns the optimum, rounded down, or -1 if the ranges cannot be met. The total only falls
    // on the way there, so it may stop as soon as that is below `target`.
    int solve(int target) {
        for (size_t position = 0; position < nonbasic.size(); ++position) {
            const int variable = nonbasic[position];
            const double better = tableau[total][position] > 0 ? high[variable] : low[variable];
            move(position, better - value[variable]);
        }
        while (value[total] + SLACK >= target) {
            const int leaving = most_broken();
            if (leaving < 0) break;
            const int variable = basic[leaving];
            const double end = value[variable] > high[variable] ? high[variable] : low[variable];
            const int entering = cheapest_remedy(leaving, end - value[variable]);
            if (entering < 0) return -1;
            move(entering, (end - value[variable]) / tableau[leaving][entering]);
            value[variable] = end;
            pivot(leaving, entering);
        }
        return std::floor(value[total] + SLACK);
    }

    // Returns the row whose variable is farthest out of range, relative to the row's norm, or -1.
    int most_broken() const {
        int chosen = -1;
        double farthest = EPSILON;
        for (int row = 0; row < total; ++row) {
            const double out = -std::min(room(basic[row], true), room(basic[row], false));
            if (out <= farthest) continue;
            double squares = 1;
            for (double entry : tableau[row]) squares += entry * entry;
            const double distance = out / std::sqrt(squares);
            if (distance > farthest) farthest = distance, chosen = row;
        }
        return chosen;
    }

    // The ratio test: the position whose move changes that row as wanted, for the least loss.
    int cheapest_remedy(int row, double wanted) const {
        int chosen = -1;
        double least = INFINITY;
        for (size_t position = 0; position < nonbasic.size(); ++position) {
            const double rate = tableau[row][position];
            if (std::abs(rate) < EPSILON) continue;
            if (room(nonbasic[position], rate * wanted > 0) < EPSILON) continue;
            const double loss = std::abs(tableau[total][position] / rate);
            if (loss < least) least = loss, chosen = position;
        }
        return chosen;
    }

    double room(int variable, bool to_rise) const {
        return to_rise ? high[variable] - value[variable] : value[variable] - low[variable];
    }

    void move(int position, double step) {
        if (step == 0) return;
        value[nonbasic[position]] += step;
        for (int row = 0; row <= total; ++row) value[basic[row]] += step * tableau[row][position];
    }

    // Solve the leaving row for the entering variable, and put that into the other rows.
    void pivot(int leaving, int entering) {
        vector<double>& solved = tableau[leaving];
        const double rate = std::exchange(solved[entering], -1);
        vector<int> positions;  // the leaving row's nonzero entries, which are few
        for (size_t position = 0; position < solved.size(); ++position) {
            solved[position] /= -rate;
            if (std::abs(solved[position]) > ZERO) positions.push_back(position);
        }
        for (int row = 0; row <= total; ++row) {
            if (row == leaving) continue;
            const double times = std::exchange(tableau[row][entering], 0);
            if (std::abs(times) < ZERO) continue;
            for (int position : positions) tableau[row][position] += times * solved[position];
        }
        std::swap(basic[leaving], nonbasic[entering]);
    }

    void add(int row, int other, double times) {
        value[row] += times * value[other];
        for (size_t position = 0; position < nonbasic.size(); ++position)
            tableau[row][position] += times * tableau[other][position];
    }
};

// Returns the listed column whose count is farthest from whole, or -1 if all are whole.
int least_whole_column(const Chip& chip, const Relaxation& relaxation) {
    int chosen = -1;
    double farthest = 0;
    for (const vector<int>& bus : chip.buses) {
        for (int column : bus) {
            const double count = relaxation.value[column];
            const double from_whole = std::abs(count - std::round(count));
            if (from_whole < 100 * EPSILON || from_whole < farthest - EPSILON) continue;
            farthest = from_whole;
            chosen = column;
        }
    }
    return chosen;
}

// Returns whether some layout within the relaxation's ranges obeys the buses and reaches `bound`.
bool reaches(const Chip& chip, Relaxation& relaxation, int bound) {
    if (relaxation.solve(bound) < bound) return false;
    const int chosen = least_whole_column(chip, relaxation);
    if (chosen < 0) return true;  // the key lemma: with whole listed columns, the rest is a flow
    const double count = std::floor(relaxation.value[chosen]);
    const double low = std::exchange(relaxation.low[chosen], count + 1);
    const bool with_more = reaches(chip, relaxation, bound);
    relaxation.low[chosen] = low;
    if (with_more) return true;
    const double high = std::exchange(relaxation.high[chosen], count);
    const bool with_fewer = reaches(chip, relaxation, bound);
    relaxation.high[chosen] = high;
    return with_fewer;
}

// Returns the greatest legal total, or -1. `settles` says whether a layout reaches a bound.
int descend(const Chip& chip, bool (*settles)(const Chip&, Relaxation&, int)) {
    Relaxation relaxation(chip);
    int bound = chip.over_rows(chip.usable);
    while (bound >= 0) {
        const vector<int> caps = chip.caps(bound);
        if (!chip.admits(caps)) break;
        int most = std::min(chip.over_rows(caps), chip.over_columns(caps));
        if (most >= bound) {
            std::copy(caps.begin(), caps.end(), relaxation.high.begin());
            most = relaxation.solve(0);
        }
        if (most >= bound && settles(chip, relaxation, bound)) return bound;
        bound = std::min(most, bound - 1);
    }
    return -1;
}

void print_answer(const Chip& chip, int total) {
    if (total < 0) std::cout << "impossible\n";
    else std::cout << total - chip.over_rows(chip.old) << '\n';
}

int main() {
    const Chip chip(std::cin);
    print_answer(chip, descend(chip, reaches));
    return 0;
}
