from tests.judges.following import judge
from tests.judges.python import Python, value_of


def test_the_fixes_of_a_python_program_lead_to_its_value_or_to_an_error():
    texts = [Python(seed).program() for seed in range(120)]
    wrong, share_right = judge(texts, list(map(value_of, texts)))
    assert not wrong, wrong[0]
    assert share_right > 0.2, "withholding every fix must not pass"
