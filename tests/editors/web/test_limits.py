"""Whatever a program does, the user gets a message, keeps the text, and can go on."""

import re

from playwright.sync_api import expect

from tests.nesting import SHAPES

LOOP = "letrec loop = fun(n) -> loop(n) in loop(0)"


def still_works(playground, text):
    assert playground.text() == text
    playground.write("mul(6, 7)")
    playground.expect_value(42)


def test_an_endless_loop(playground):
    playground.write(LOOP + "\n")
    playground.expect_value("no value in 2 seconds")
    playground.press("Control+Enter")
    expect(playground.result).to_have_text("Running…")
    playground.button("Format").click()  # The server is not held up.
    expect(playground.notice).to_contain_text("already laid out")
    playground.button("Stop").click()
    expect(playground.result).to_have_text("The run was stopped.")
    still_works(playground, LOOP + "\n")


def test_an_endless_run_does_not_hold_up_the_stepper_and_an_edit_stops_it(playground):
    playground.write(LOOP)
    playground.button("evaluation").click()
    playground.press("Control+Enter")
    playground.button("Step").click()
    expect(playground.stepper).to_contain_text("Step 1")
    playground.button("minimal").click()
    expect(playground.stepper.locator(".value")).to_contain_text("no value")
    expect(playground.result).to_have_text("Running…")
    playground.append(" ")
    expect(playground.result).to_have_text("The run was stopped, as the program has changed.")
    assert playground.notice.count() == 0


def test_endless_recursion(playground):
    playground.write(text := "letrec f = fun(n) -> add(1, f(n)) in f(0)")
    playground.button("Run").click()
    expect(playground.result).to_contain_text("the recursion is deeper than the limit")
    still_works(playground, text)


def test_a_chain_of_closures_that_kills_the_runner(playground):
    step = "f(sub(n, 1), fun(x) -> k(add(x, 1)))"
    text = f"letrec f = fun(n, k) -> if eq(n, 0) then k(0) else {step} in f(100000, fun(y) -> y)"
    playground.write(text)
    playground.button("Run").click()
    expect(playground.result).to_contain_text("nest too deeply")
    still_works(playground, text)


def test_programs_at_the_limit_of_nesting_run(playground):
    for shape, depth in [("values", 390), ("functions", 195), ("letrecs", 390)]:
        playground.write(SHAPES[shape](depth))
        expect(playground.stepper.locator(".listing")).to_contain_text("seven")
        playground.button("Run").click()
        expect(playground.result).to_have_text("⇒ 7")


def test_a_program_past_it_is_told_the_limit(playground):
    playground.write(text := SHAPES["calls"](410))
    playground.button("Run").click()
    expect(playground.result).to_contain_text("limit of 400 levels")
    still_works(playground, text)


def test_a_program_that_kills_the_server_is_set_aside_until_it_changes(playground):
    playground.write(text := "add(1," * 20_000 + "1" + ")" * 20_000)
    expect(playground.notice).to_contain_text("nested too deeply")
    expect(playground.button("1 error")).to_be_visible()
    still_works(playground, text)

    playground.write(text)
    playground.write("mul(7, 7)")
    playground.button("Run").click()
    expect(playground.result).to_have_text("⇒ 49")
    # The console has the crash itself, and each of Monaco's requests that it cut short.
    playground.faults[:] = [
        each for each in playground.faults if not re.search("call stack|too deeply", each)
    ]
