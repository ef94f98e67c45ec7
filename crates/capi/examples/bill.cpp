// Shares a bill among three, exactly and then to the cent, from C++.
#include <wamalu.h>

#include <initializer_list>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>

class Calculator {
  public:
    Calculator() {
        wamalu_unit *fresh;
        if (wamalu_unit_new(nullptr, &fresh) != WAMALU_OK) throw std::bad_alloc();
        unit.reset(fresh);
        check(wamalu_accept_rationals(fresh));
    }

    // The numbers here are all small. The limbs of a big one would need copying.
    wamalu_number read(const std::string &text) {
        wamalu_number number;
        check(wamalu_parse_number(unit.get(), text.data(), text.size(), &number));
        return number;
    }

    wamalu_number apply(wamalu_evaluable function, std::initializer_list<wamalu_number> operands) {
        wamalu_number result;
        check(wamalu_apply(unit.get(), function, operands.begin(), operands.size(), &result));
        return result;
    }

    std::string write(const wamalu_number &number) {
        const char *text;
        check(wamalu_format_number(unit.get(), &number, &text));
        return text;
    }

  private:
    std::unique_ptr<wamalu_unit, decltype(&wamalu_unit_free)> unit{nullptr, wamalu_unit_free};

    void check(wamalu_status status) {
        if (status != WAMALU_OK) throw std::runtime_error(wamalu_last_error(unit.get())->functor);
    }
};

int main() {
    Calculator c;
    for (const char *diners : {"3", "0"}) {
        try {
            wamalu_number share = c.apply(WAMALU_OP_RDIV, {c.read("0d20.00"), c.read(diners)});
            std::cout << c.write(share) << '\n';
            std::cout << c.write(c.apply(WAMALU_OP_DECIMAL_TO, {share, c.read("2")})) << '\n';
        } catch (const std::runtime_error &error) {
            std::cout << error.what() << '\n';
        }
    }
}
