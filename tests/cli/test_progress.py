from bot.app.cli import progress


def test_a_log_gets_a_line_a_minute(capsys):
    seconds = 0
    report = progress.progress_lines(lambda: seconds)
    for seconds in range(0, 150, 10):
        report("Playing", 10 * seconds, 1500)
    assert capsys.readouterr() == ("", "Playing: 600 of 1,500\nPlaying: 1,200 of 1,500\n")


def test_long_work_shows_progress_without_a_terminal(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BETWEEN_LINES", 0)
    monkeypatch.setenv("TTY_COMPATIBLE", "0")
    with progress.progress_bar() as report:
        report("Counting", 1, 2)
    assert capsys.readouterr().err == "Counting: 1 of 2\n"
