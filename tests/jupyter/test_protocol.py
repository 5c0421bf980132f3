"""The messaging protocol, as Jupyter's own kernel tests check it."""

import jupyter_kernel_test


class Protocol(jupyter_kernel_test.KernelTests):
    kernel_name = "diophant"
    language_name = "diophant"
    file_extension = ".mcd"

    code_hello_world = 'print("hello, world")'
    code_stderr = "2 + 2 = 5"
    code_generate_error = "1/0"
    code_page_something = "?gcd"
    code_inspect_sample = "nextprime"
    code_execute_result = [
        {"code": "6·7", "result": "42"},
        {"code": "x := 2^5 =  # a comment", "result": "x = 32"},
    ]
    code_display_data = [{"code": "1/2 →\ny := 1", "mime": "text/html"}]
    completion_samples = [
        {"text": "2nextpr", "matches": {"nextprime"}},
        {"text": "x \\in", "matches": {"∈"}},
    ]
    complete_code_samples = ["1", "η(6) =", "f(x) :=\n    x + 1\n", "?gcd"]
    incomplete_code_samples = ["f(x) :=", "for k ∈ 1..3\n    print(k)", "gcd(12,"]
    invalid_code_samples = ["1 +* 2"]
