from collections import Counter

import pytest

from bot.play.agents.schedule import Job, is_settled, most_urgent
from bot.play.agents.task import Report, Tally, Task


def job(start, target, deadline, workers=1, iterations=0):
    return Job([Task([], 3, 0, iterations)] * workers, start, target, deadline)


def report(*visits, finished=False):
    return Report(Tally(list(visits), [0.0] * len(visits)), {}, sum(visits), 0.0, finished)


def serve(jobs):
    """One worker on a pretend clock. Returns each job's seconds of work and when it ended."""
    now, work, ended = 0.0, Counter(), {}
    while waiting := [it for it in jobs if it not in ended]:
        chosen = most_urgent(waiting, 0, 1, now)
        seconds = chosen.slice_for(now)
        chosen.granted += seconds
        chosen.reports[0] = report(1, 1)
        work[chosen] += seconds
        now += seconds
        ended |= {it: now for it in waiting if it.is_over(now)}
    return work, ended


def test_the_nearest_deadline_goes_first():
    relaxed, urgent = job(0, 1, 100), job(0, 1, 2)
    assert most_urgent([relaxed, urgent], 0, 1, 0.0) is urgent


def test_a_job_alone_ends_at_its_target():
    alone = job(0, 0.1, 5)
    assert serve([alone])[1][alone] == pytest.approx(0.1, abs=0.003)


def test_jobs_that_come_together_share_the_worker():
    jobs = [job(0, 1, 10 + place) for place in range(3)]
    work, ended = serve(jobs)
    assert all(work[it] == pytest.approx(1 / 3, abs=0.06) for it in jobs)
    assert max(ended.values()) == pytest.approx(1, abs=0.003)


def test_a_job_that_was_crowded_out_runs_past_its_target():
    urgent, brief = job(0, 1, 1.2), job(0, 0.1, 50)
    work, ended = serve([urgent, brief])
    assert work[brief] >= 0.02
    assert ended[urgent] < 1.2


def test_a_slice_leaves_time_before_the_deadline():
    assert job(0, 10, 10).slice_for(9.98) <= 0.011


def test_a_counted_job_ignores_its_target_and_waits_for_every_worker():
    counted = job(0, 1, 100, workers=2, iterations=10)
    counted.reports[0] = report(10, 0, finished=True)
    assert not counted.is_over(50)
    counted.reports[1] = report(10, 0, finished=True)
    assert counted.is_over(50)


def test_settled_means_that_the_runner_up_cannot_catch_up():
    reports = [report(500, 100), report(300, 100)]
    assert is_settled(reports, spent=1.0, left=0.5)
    assert not is_settled(reports, spent=1.0, left=0.7)
    assert not is_settled([], spent=1.0, left=0.1)
