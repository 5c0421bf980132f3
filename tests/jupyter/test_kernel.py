"""What the protocol tests leave out: interrupts, signatures, order, and a whole notebook."""

import signal
import socket
import unittest
from pathlib import Path

import nbclient
import nbformat
import zmq
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session

PATIENCE = 60
FOREVER = "k := 0\nwhile 1\n    k := mod(k + 1, 7)"


class Kernel(unittest.TestCase):
    def setUp(self):
        self.manager, self.client = start_new_kernel(kernel_name="diophant")
        self.addCleanup(self.manager.shutdown_kernel, now=True)
        self.addCleanup(self.client.stop_channels)

    def run_cell(self, code, **options):
        """The reply to a cell, and its outputs as pairs of kind and content."""
        seen = []
        reply = self.client.execute_interactive(code, timeout=PATIENCE, output_hook=seen.append, **options)
        outputs = [(message["msg_type"], message["content"]) for message in seen]
        return reply["content"], [output for output in outputs if output[0] not in ("status", "execute_input")]

    def value(self, code):
        return self.run_cell(code)[1][-1][1]["data"]["text/plain"]

    def reply(self):
        return self.client.get_shell_msg(timeout=PATIENCE)["content"]

    def start_endless_cell(self):
        self.client.execute(f"print(1)\n{FOREVER}")
        while self.client.get_iopub_msg(timeout=PATIENCE)["msg_type"] != "stream":
            pass

    def test_an_interrupt_by_message_or_signal_keeps_the_definitions(self):
        self.run_cell("x := 5")
        for interrupt in (self.manager.interrupt_kernel, lambda: self.manager.signal_kernel(signal.SIGINT)):
            self.start_endless_cell()
            self.assertTrue(self.client.hb_channel.is_beating())
            interrupt()
            self.assertEqual(self.reply()["ename"], "Interrupted")
            self.assertEqual(self.value("x + 1"), "6")

    def test_cells_waiting_behind_a_failure_do_not_run(self):
        self.run_cell("x := 5")
        self.start_endless_cell()
        self.client.execute("x := 6")
        # This is answered at once, which shows that the cell before it has arrived.
        self.client.kernel_info(reply=True, timeout=PATIENCE)
        self.manager.interrupt_kernel()
        self.assertEqual([self.reply()["status"], self.reply()["status"]], ["error", "aborted"])
        self.assertEqual(self.value("x"), "5")

    def test_a_busy_kernel_shuts_down_when_asked(self):
        self.start_endless_cell()
        self.client.shutdown(reply=True, timeout=PATIENCE)
        self.assertEqual(self.manager.provisioner.process.wait(PATIENCE), 0)

    def test_outputs_keep_their_order_and_results_are_typeset(self):
        _, outputs = self.run_cell('print("a")\n1/2 →\n1 = 2\n√8 →')
        self.assertEqual([kind for kind, _ in outputs], ["stream", "display_data", "stream", "execute_result"])
        self.assertIn("<mfrac>", outputs[1][1]["data"]["text/html"])
        self.assertEqual(self.run_cell("print(1); 2", silent=True)[1], [])

    def test_many_printed_lines_arrive_whole_in_few_messages(self):
        _, outputs = self.run_cell("for k ∈ 1..20000\n    print(k)")
        self.assertEqual("".join(content["text"] for _, content in outputs).split(), [str(k) for k in range(1, 20001)])
        self.assertLess(len(outputs), 1000)

    def test_the_cursor_counts_code_points(self):
        code = '"𝑥η"; nextpr + 1'
        cursor = code.index(" +")
        found = self.client.complete(code, cursor, reply=True, timeout=PATIENCE)["content"]
        self.assertEqual((found["matches"], found["cursor_start"], found["cursor_end"]), (["nextprime"], 6, cursor))

    def test_forged_repeated_and_broken_messages_are_ignored(self):
        self.run_cell("x := 0")
        honest, forger = Session(key=self.client.session.key), Session(key=b"not the key")

        def cell(session, code):
            return session.serialize(session.msg("execute_request", {"code": code}))

        step = cell(honest, "x := x + 1")
        with zmq.Context() as context, context.socket(zmq.DEALER) as shell:
            shell.rcvtimeo, shell.linger = PATIENCE * 1000, 0
            shell.connect(f"tcp://{self.manager.ip}:{self.manager.shell_port}")
            unsigned = cell(Session(key=b""), "x := 200")
            for frames in (cell(forger, "x := 100"), unsigned, [b"junk"], step[:3], step, step, cell(honest, "x")):
                shell.send_multipart(frames)
            for _ in range(2):
                shell.recv_multipart()
        self.assertEqual(self.value("x"), "1")

    def test_it_listens_only_on_the_address_given(self):
        self.assertEqual(self.manager.ip, "127.0.0.1")
        for port in self.manager.ports:
            # Linux refuses this while anything listens on the port of every address.
            with socket.socket() as other:
                other.bind(("127.0.0.2", port))


class Notebook(unittest.TestCase):
    def test_the_example_runs_without_complaint(self):
        notebook = nbformat.read(Path(__file__).parents[2] / "examples/notebook.ipynb", as_version=4)
        nbformat.validate(notebook)
        nbclient.NotebookClient(notebook, timeout=PATIENCE).execute()
        outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
        self.assertEqual([output for output in outputs if output.get("name") == "stderr"], [])
        for media, element in [("text/html", "<math"), ("text/html", "<table"), ("image/svg+xml", "<svg")]:
            self.assertIn(element, "".join(output.get("data", {}).get(media, "") for output in outputs))
