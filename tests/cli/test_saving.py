"""Output that is cut short, closed, or written to a file."""

import errno
import io
import os
import shlex
import stat
import struct
import subprocess
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest
import rich.console
from chips import SAMPLE, some

import chipfit
from chipfit.cli import permissions, replacing
from chipfit.cli.main import main

resource = pytest.importorskip("resource")
WRITERS = ["bundle", "bundle --verifier", "generate --size=9 --seed=1", "prove a.in"]
UNBUFFERED = os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONDONTWRITEBYTECODE": "1"}


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "a.in").write_text(SAMPLE)


def on_linux(*cases):
    return cases if sys.platform == "linux" else ()


def one_byte_files():
    resource.setrlimit(resource.RLIMIT_FSIZE, (1, 1))


@pytest.mark.parametrize("command", WRITERS)
def test_a_file_gets_what_standard_output_would(run, tmp_path, command):
    assert run(*command.split(), "-o", "out").returncode == 0
    assert (tmp_path / "out").read_bytes() == run(*command.split()).stdout.encode() != b""


@pytest.mark.parametrize("command", [*WRITERS, "a.in", "draw a.in", "--help", "draw --help"])
def test_a_short_write_is_an_error(run, tmp_path, command):
    with (tmp_path / "out").open("w") as out:
        done = run(*command.split(), stdout=out, env=UNBUFFERED, preexec_fn=one_byte_files)
    assert done.returncode == 2
    assert "cannot write the output" in done.stderr


@pytest.mark.parametrize("program", ["main.py", "verify.py a.in p"])
@pytest.mark.parametrize("flag", some(["-u", "-B"], 2))
def test_a_short_write_is_an_error_in_the_single_files(run, tmp_path, program, flag):
    for command in "bundle -o main.py", "bundle --verifier -o verify.py", "prove a.in -o p":
        run(*command.split())
    with (tmp_path / "out").open("w") as out:
        done = subprocess.run(
            [sys.executable, "-I", flag, *program.split()],
            input=SAMPLE.encode(),
            stdout=out,
            stderr=subprocess.PIPE,
            cwd=tmp_path,
            preexec_fn=one_byte_files,
        )
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


@pytest.mark.parametrize("command", [*WRITERS, "draw a.in"])
def test_a_replaced_file_keeps_its_mode_and_a_failure_its_content(run, tmp_path, command):
    (path := tmp_path / "out.svg").write_text("old")
    path.chmod(0o750)
    arguments = *command.split(), "-o", path.name
    assert run(*arguments, env=UNBUFFERED, preexec_fn=one_byte_files).returncode == 2
    assert (path.read_text(), len(os.listdir(tmp_path))) == ("old", 2)
    assert run(*arguments).returncode == 0
    assert path.read_text() != "old"
    assert stat.S_IMODE(path.stat().st_mode) == 0o750


def test_a_device_is_written_to_and_not_replaced(run):
    done = run("generate", "--size=3", "--seed=1", "-o", "/dev/stdout")
    assert done.stdout == chipfit.generate(3, 1)


@pytest.fixture
def shell(tmp_path):
    def shell(line):
        line = line.replace("chipfit", f"{shlex.quote(sys.executable)} -m chipfit")
        done = subprocess.run(line, shell=True, cwd=tmp_path, text=True, capture_output=True)
        assert "Traceback" not in done.stderr
        return done

    return shell


@pytest.mark.parametrize(
    "line",
    [
        "{ chipfit prove a.in -o /dev/stdout; echo later; } >> log",
        "ln -s /dev/stdout link; { chipfit prove a.in -o link; echo later; } >> log",
        "{ chipfit prove a.in -o log; echo later; } >> log",
        "{ chipfit prove a.in -o /dev/stderr; echo later >&2; } 2>> log",
        "{ chipfit prove a.in -o /dev/fd/5; echo later >&5; } 5>> log",
        "ln -s /dev/fd/3 link; { chipfit prove a.in -o link; echo later >&3; } 3>> log",
        "ln -s /dev/fd d; ln -s d/3 l; { chipfit prove a.in -o l; echo later >&3; } 3>> log",
        "{ chipfit prove a.in -o //dev/./fd/../fd/3; echo later >&3; } 3>> log",
        "{ chipfit prove a.in -o /dev/stdin; echo later >&0; } 0>> log",
        "{ chipfit prove a.in -o /dev/fd/3 3>&1; echo later; } >> log",
        *on_linux(
            "{ chipfit prove a.in -o /proc/thread-self/fd/3; echo later >&3; } 3>> log",
            "exec 3>> log; chipfit prove a.in -o /proc/$$/fd/3; echo later >&3",
            "exec 3>> log; (chipfit prove a.in -o /proc/$$/fd/3 3>&-); echo later >&3",
            "exec 3> log; echo earlier >&3; chipfit prove a.in -o /proc/$$/fd/3; echo later >&3",
        ),
    ],
)
def test_an_open_stream_is_written_as_that_stream(shell, tmp_path, line):
    (log := tmp_path / "log").write_text("earlier\n")
    assert shell(line).stdout == ("" if "} >>" in line else "7\n")
    assert log.read_text() == f"earlier\n{chipfit.prove(chipfit.parse(SAMPLE))}later\n"


def test_a_loop_into_one_file_keeps_every_chip(shell, tmp_path):
    shell("for n in 1 2; do chipfit generate --size 3 --seed $n -o /dev/stdout; done > all")
    assert (tmp_path / "all").read_text() == chipfit.generate(3, 1) + chipfit.generate(3, 2)
    assert sorted(os.listdir(tmp_path)) == ["a.in", "all"]


def test_a_proof_can_be_piped_through_its_name(shell):
    done = shell("chipfit prove a.in -o /dev/stdout | chipfit verify a.in -")
    assert done.stdout == "proven: the answer is 7\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("chipfit prove -o a.in < a.in", "the chip's own file"),
        ("chipfit prove -o /dev/stdin < a.in", "the chip's own file"),
        ("ln -s a.in p.svg; chipfit draw -o p.svg < a.in", "the chip's own file"),
        ("chipfit bundle -o a.in/", "Not a directory"),
        ("chipfit bundle -o a.in/.", "Not a directory"),
        ("chipfit bundle -o new/", "No such file"),
        ("chipfit bundle -o missing/../a.in", "No such file"),
        ("chipfit bundle -o /dev/fd/5 5< a.in", "Bad file descriptor"),
        ("chipfit bundle -o /dev/stdin < a.in", "Bad file descriptor"),
        ("chipfit bundle -o /dev/fd/0 < a.in", "Bad file descriptor"),
        ("echo | chipfit bundle -o /dev/stdin", "Bad file descriptor"),
        ("chipfit bundle -o /dev/fd/9", "Bad file descriptor"),
        ("ln -s /dev/fd/5 p.svg; chipfit bundle -o p.svg 5< a.in", "Bad file descriptor"),
        ("ln -s missing/../a.in p.svg; chipfit prove a.in -o p.svg", "No such file"),
        *on_linux(
            ("exec 5< a.in; (chipfit bundle -o /proc/$$/fd/5 5<&-); exit $?", "Bad file descriptor")
        ),
        ("ln -s p.svg p.svg; chipfit bundle -o p.svg", "symbolic links"),
    ],
)
def test_what_would_lose_a_file_is_refused(shell, tmp_path, line, cause):
    done = shell(line)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
    assert (tmp_path / "a.in").read_text() == SAMPLE
    assert set(os.listdir(tmp_path)) <= {"a.in", "p.svg"}


def test_a_symbolic_link_stays_and_a_hard_one_is_split(run, tmp_path):
    (tmp_path / "one").write_text("old")
    os.link(tmp_path / "one", tmp_path / "hard")
    os.symlink("new", tmp_path / "soft")
    assert run("bundle", "-o", "hard", env=UNBUFFERED, preexec_fn=one_byte_files).returncode == 2
    assert (tmp_path / "one").read_text() == "old"
    for name in "hard", "soft":
        run("generate", "--size=3", "--seed=1", "-o", name)
    texts = [(tmp_path / name).read_text() for name in ("one", "hard", "new")]
    assert texts == ["old", *[chipfit.generate(3, 1)] * 2]
    assert (tmp_path / "soft").is_symlink()


def test_a_new_file_has_the_usual_mode_and_may_have_a_long_name(run, tmp_path):
    assert run("bundle", "-o", "n" * 255, umask=0o027).returncode == 0
    assert stat.S_IMODE((tmp_path / ("n" * 255)).stat().st_mode) == 0o640


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_root_leaves_a_file_with_its_owner(run, tmp_path):
    (path := tmp_path / "theirs").write_text("old")
    os.chown(path, 1234, 5678)
    run("generate", "--size=3", "--seed=1", "-o", path)
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 5678)
    assert path.read_text() == chipfit.generate(3, 1)


def test_a_closed_pipe_is_told_by_the_status_alone(run):
    reader, writer = os.pipe()
    os.close(reader)
    done = run("prove", "a.in", "-o", f"/dev/fd/{writer}", pass_fds=[writer])
    os.close(writer)
    assert (done.returncode, done.stdout, done.stderr) == (141, "7\n", "")


def test_a_folder_that_cannot_be_written():
    """The folder is refused before the chip is even read."""
    program = (
        "import os, sys\n"
        "from chipfit.cli.main import main\n"
        "main(['prove', 'a.in', '-o', os.devnull])\n"  # so that all is imported while it can be
        "os.geteuid() or os.setuid(65534)\n"
        "print(main(['prove', 'missing.in', '-o', 'new']), main(['prove', 'a.in', '-o', 'old']))"
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.in").write_text(SAMPLE)
        Path(folder, "old").write_text("old" * 1000)
        for name, mode in ("a.in", 0o444), ("old", 0o666), ("", 0o555):
            Path(folder, name).chmod(mode)
        command = [sys.executable, "-c", program]
        done = subprocess.run(command, cwd=folder, text=True, capture_output=True)
        assert done.stdout == "7\n2 2\n"
        assert done.stderr.splitlines() == [
            "chipfit: new: cannot be written: Permission denied",
            "chipfit: old: cannot be replaced: Permission denied;"
            " to write it in place, use > for -o",
        ]
        assert Path(folder, "old").read_text() == "old" * 1000


@pytest.mark.parametrize("command", ["prove", "draw"])
def test_a_failed_save_still_gives_the_answer(run, command):
    done = run(command, "a.in", "-o", "p.svg", env=UNBUFFERED, preexec_fn=one_byte_files)
    assert (done.returncode, done.stdout.split()[-1]) == (2, "7")


def changed_status(monkeypatch, change):
    """Make `os.stat` and `os.fstat` imitate another system.

    `change` is called with their argument and the fields of their result.
    """

    def changed(usual):
        def stand_in(file, **options):
            fields, more = usual(file, **options).__reduce__()[1]
            change(file, fields := list(fields))
            return os.stat_result(fields, more)

        return stand_in

    for name in "stat", "fstat":
        monkeypatch.setattr(os, name, changed(getattr(os, name)))


def test_a_drive_that_numbers_every_file_0_loses_no_chip(monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    os.link("a.in", "alias")
    changed_status(monkeypatch, lambda _, fields: fields.__setitem__(stat.ST_INO, 0))
    assert [main(["prove", "a.in", "-o", name]) for name in ("./a.in", "alias")] == [2, 2]
    assert capsys.readouterr().err.count("the chip's own file") == 2
    assert Path("a.in").read_text() == SAMPLE


def test_a_drive_that_numbers_every_file_0_saves_over_other_files(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    Path("shorter").write_text("old")
    Path("twin").write_text("x" * len(SAMPLE))  # it differs from the chip in its content alone
    for name in "a.in", "twin":
        os.utime(name, (1000, 1000))
    changed_status(monkeypatch, lambda _, fields: fields.__setitem__(stat.ST_INO, 0))
    for name in "shorter", "twin":
        assert main(["prove", "a.in", "-o", name]) == 0
        assert Path(name).read_text().endswith("answer 7\n")


def test_a_drive_that_numbers_every_file_0_loses_no_redirected_chip(monkeypatch, tmp_path, capsys):
    changed_status(monkeypatch, lambda _, fields: fields.__setitem__(stat.ST_INO, 0))
    with (tmp_path / "a.in").open() as chip:
        monkeypatch.setattr("chipfit.cli.destination.STDIN", chip.fileno())
        assert main(["prove", "-o", chip.name]) == 2
    assert "the chip's own file" in capsys.readouterr().err


def raising(number):
    def fail(*_, **__):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.mark.parametrize("number", [errno.ENOTSUP, errno.ENOSYS, errno.EINVAL])
@pytest.mark.parametrize("call", ["chmod", "chown", "listxattr", "fsync"])
def test_a_drive_that_lacks_a_call_is_still_written(monkeypatch, tmp_path, call, number):
    (path := tmp_path / "out").write_text("old" * 1000)
    path.chmod(
        0o600
    )  # as the temporary file has it, since such a drive gives all files the same rights
    monkeypatch.setattr(os, call, raising(number))
    assert main(["generate", "--size=3", "--seed=1", "-o", str(path)]) == 0
    assert (path.read_text(), len(os.listdir(tmp_path))) == (chipfit.generate(3, 1), 2)


def test_an_invalid_name_is_no_closed_pipe_on_windows(monkeypatch, capsys):
    with monkeypatch.context() as patch:
        patch.setattr("chipfit.reporting.pipes.sys", type("sys", (), {"platform": "win32"}))
        patch.setattr("chipfit.cli.destination.Destination._locate", raising(errno.EINVAL))
        assert main(["generate", "--size=3", "--seed=1", "-o", "what?"]) == 2
    assert "what?: cannot be written" in capsys.readouterr().err


def test_a_device_is_written_though_the_system_knows_no_rights_for_it(monkeypatch):
    """NUL on Windows is such a device."""
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert main(["generate", "--size=3", "--seed=1", "-o", os.devnull]) == 0


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.error = OSError(number, os.strerror(number))

    def write(self, text):
        raise self.error

    def flush(self):
        raise self.error


def test_the_library_leaves_a_closed_pipe_to_its_caller():
    with pytest.raises(BrokenPipeError):
        chipfit.draw(chipfit.solve(chipfit.parse(SAMPLE)), Failing(errno.EPIPE))


@pytest.mark.parametrize(("platform", "status"), [("win32", 141), ("linux", 2)])
def test_an_invalid_argument_is_a_closed_pipe_on_windows(monkeypatch, tmp_path, platform, status):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Failing(errno.EINVAL))
        patch.setattr("chipfit.reporting.pipes.sys", type("sys", (), {"platform": platform}))
        assert main([str(tmp_path / "a.in")]) == status


@pytest.mark.parametrize("legacy", [False, True])
def test_a_legacy_windows_console_gets_no_escapes(monkeypatch, legacy):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(rich.console, "detect_legacy_windows", lambda: legacy)
    chipfit.draw(chipfit.solve(chipfit.parse(SAMPLE)), file := io.StringIO())
    assert "7 added" in file.getvalue()
    assert ("\x1b" in file.getvalue()) != legacy


ACCESS, DEFAULT = "system.posix_acl_access", "system.posix_acl_default"


def grant_reading(path, attribute, user):
    """Let `user` read `path`, by an access list in Linux's binary form.

    The entries are for the owner, that user, the group, the mask and others.
    """
    entries = [(1, 6, -1), (2, 4, user), (4, 0, -1), (0x10, 4, -1), (0x20, 0, -1)]
    value = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, attribute, value)
    except (OSError, AttributeError):
        pytest.skip("needs a drive with access lists")


def rights(path):
    return path.stat().st_mode, {name: os.getxattr(path, name) for name in os.listxattr(path)}


@pytest.mark.parametrize("broken", [None, "setxattr", "removexattr"])
@pytest.mark.parametrize("has_a_list", [False, True])
def test_saving_never_widens_access(monkeypatch, tmp_path, has_a_list, broken):
    (path := tmp_path / "out").write_text("old")
    path.chmod(0o640)
    if has_a_list:
        grant_reading(path, ACCESS, 1234)
    grant_reading(tmp_path, DEFAULT, 5678)
    before, copy, seen = rights(path), replacing.copy_permissions, []
    monkeypatch.setattr(
        replacing, "copy_permissions", lambda *names: [seen.append(os.stat(names[1])), copy(*names)]
    )
    if broken:
        monkeypatch.setattr(os, broken, raising(errno.EPERM))
    is_refused = broken == ("setxattr" if has_a_list else "removexattr")
    assert main(["generate", "--size=3", "--seed=1", "-o", str(path)]) == 2 * is_refused
    assert path.read_text() == ("old" if is_refused else chipfit.generate(3, 1))
    assert (rights(path), len(os.listdir(tmp_path))) == (before, 2)
    assert {status.st_mode & 0o077 for status in seen} == {0}  # nobody could open it meanwhile


def test_a_windows_pipe_is_not_touched_before_it_is_written(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("chipfit.cli.destination.Destination._locate", pytest.fail)
    assert main(["generate", "--size=3", "--seed=1", "-o", name := r"\\.\pipe\out"]) == 0
    assert Path(name).read_text() == chipfit.generate(3, 1)


@pytest.fixture
def old_file(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "old.svg").write_text("old")
    path.chmod(0o640)
    return path


@pytest.mark.parametrize(
    ("call", "number", "helps"),
    [
        ("fsync", errno.ENOSPC, False),
        ("fsync", errno.EDQUOT, False),
        ("fsync", errno.EIO, False),
        ("fsync", errno.EACCES, False),
        ("chmod", errno.ENOSPC, False),
        ("replace", errno.ENOSPC, False),
        ("replace", errno.EIO, False),
        ("open", errno.EPERM, False),  # as for a file that may only be appended to
        ("chmod", errno.EPERM, True),
        ("replace", errno.EBUSY, True),
    ],
)
@pytest.mark.parametrize("command", ["prove", "draw"])
def test_redirection_is_advised_only_where_it_helps(
    monkeypatch, old_file, capsys, command, call, number, helps
):
    """`draw` prints no picture without `-o`, so `>` never helps there."""
    with monkeypatch.context() as patch:
        patch.setattr(os, call, raising(number))
        assert main([command, "a.in", "-o", "old.svg"]) == 2
    said = capsys.readouterr().err
    assert os.strerror(number) in said
    assert ("use >" in said) == (helps and command == "prove")
    assert (old_file.read_text(), len(os.listdir())) == ("old", 2)


def test_a_write_that_finds_no_room_gets_no_advice(run, old_file):
    done = run("bundle", "-o", old_file.name, env=UNBUFFERED, preexec_fn=one_byte_files)
    assert done.stderr == "chipfit: old.svg: cannot be written: File too large\n"


def imitate_platform(monkeypatch, platform, ctypes):
    for module in replacing, permissions:
        monkeypatch.setattr(module, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setitem(sys.modules, "ctypes", ctypes)


def imitate_windows(monkeypatch, replace_file, winerror=0):
    error = OSError(errno.EINVAL, "Unable to replace")
    error.winerror = winerror
    windll = SimpleNamespace(kernel32=SimpleNamespace(ReplaceFileW=replace_file))
    imitate_platform(monkeypatch, "win32", SimpleNamespace(windll=windll, WinError=lambda: error))


def assert_the_only_copy_is_kept_and_named(capsys):
    assert main(["generate", "--size=3", "--seed=1", "-o", "old.svg"]) == 2
    said = capsys.readouterr().err
    assert "use >" not in said
    assert Path(said.split("kept in ")[1].strip()).read_text() == chipfit.generate(3, 1)


@pytest.mark.parametrize(("winerror", "removes"), [(1176, True), (1177, False), (5, True)])
def test_windows_failing_halfway_loses_no_text(monkeypatch, old_file, capsys, winerror, removes):
    imitate_windows(monkeypatch, lambda old, *_: removes and os.remove(old), winerror)
    assert_the_only_copy_is_kept_and_named(capsys)


def test_a_rename_that_fails_halfway_loses_no_text(monkeypatch, old_file, capsys):
    monkeypatch.setattr(os, "replace", lambda _, old: [os.remove(old), raising(errno.EIO)()])
    assert_the_only_copy_is_kept_and_named(capsys)


@pytest.mark.parametrize("succeeds", [False, True])
def test_windows_otherwise_leaves_no_temporary_file(monkeypatch, old_file, succeeds):
    imitate_windows(monkeypatch, lambda old, new, *_: succeeds and not os.rename(new, old), 1175)
    assert main(["generate", "--size=3", "--seed=1", "-o", "old.svg"]) == (0 if succeeds else 2)
    assert old_file.read_text() == (chipfit.generate(3, 1) if succeeds else "old")
    assert len(os.listdir()) == 2


@pytest.mark.skipif(sys.platform != "linux", reason="other systems need it for access lists")
@pytest.mark.parametrize("command", [*WRITERS, "draw a.in"])
def test_linux_saves_without_ctypes(old_file, command):
    program = (
        "import sys; sys.modules['_ctypes'] = None\n"
        "from chipfit.cli.main import main; sys.exit(main())"
    )
    subprocess.run([sys.executable, "-c", program, *command.split(), "-o", "old.svg"], check=True)
    assert old_file.read_text() != "old"


@pytest.mark.parametrize("platform", ["darwin", "win32"])
def test_other_systems_need_ctypes_only_to_replace(monkeypatch, old_file, capsys, platform):
    imitate_platform(monkeypatch, platform, None)
    statuses = [main(["prove", "a.in", "-o", name]) for name in ("new", "old.svg")]
    assert (statuses, old_file.read_text(), len(os.listdir())) == ([0, 2], "old", 3)
    assert "lacks ctypes" in capsys.readouterr().err


@pytest.mark.parametrize("program", ["echo 99", "exit 9"])
def test_the_stress_report_names_only_a_file_that_was_saved(monkeypatch, old_file, capsys, program):
    arguments = ["stress", "a.in", "-o", old_file.name, "--", "sh", "-c", program]
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", raising(errno.ENOSPC))
        assert main(arguments) == 2
    report, error = capsys.readouterr()
    assert old_file.read_text() == "old"
    assert f"{old_file.name}: cannot be written" in error
    assert "on the chip above" in report
    assert old_file.name not in report
    assert main(arguments) == 1
    assert old_file.name in capsys.readouterr().out.splitlines()[-1]
