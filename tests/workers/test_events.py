"""Real Flower, with nothing but the broker's URL, watches a worker that sends events."""

import subprocess
import venv
from contextlib import suppress

import httpx
import pytest
from celery import Celery

from riverstow import Options
from riverstow.wire.messages import QUEUE, TASK_NAME
from tests.coordinator.stage import ENVIRONMENT, Stage, free_port, until
from tests.coordinator.voyages import easy
from tests.manual import commands_under


@pytest.mark.long
def test_flower_by_the_manuals_recipe_sees_a_busy_slot_and_its_tasks_but_no_voyage(tmp_path):
    """It is installed in a fresh environment. Only the ports differ from the manual's."""
    port = free_port()
    install, watch = commands_under("Watch it with Celery's tools")[1].splitlines()
    venv.create(tmp_path / "fresh", with_pip=True)
    fresh = {"PATH": f"{tmp_path / 'fresh/bin'}:{ENVIRONMENT['PATH']}", "PYTHONPATH": ""}
    subprocess.run(install.split(), env=ENVIRONMENT | fresh, cwd=tmp_path, check=True)

    def flower(path):
        with suppress(httpx.TransportError):
            return stage.http.get(f"http://127.0.0.1:{port}/{path}").raise_for_status().json()

    def slots():
        return flower("workers?json=1")["data"]

    def states():
        return sorted(task["state"] for task in flower("api/tasks").values())

    with Stage(tmp_path) as stage:
        stage.start_redis()
        watch = watch.replace("5555", str(port)).replace(":6379", f":{stage.redis_port}")
        stage.start("flower", *watch.split(), env=fresh | {"FLOWER_UNAUTHENTICATED_API": "true"})
        stage.start_coordinator()
        listener = stage.redis.pubsub(ignore_subscribe_messages=True)
        until(lambda: stage.redis.pubsub_numpat() and flower("workers?json=1"))
        listener.psubscribe("*celeryev*")

        silent = stage.start_faulty_worker()
        stage.client.wait(stage.client.submit([easy()]).id, timeout=120)
        silent.terminate()
        silent.wait()
        assert [listener.get_message(timeout=0.05) for _ in range(2)] == [None, None]

        worker = stage.start_faulty_worker(env={"RIVERSTOW_EVENTS": "1"})
        batch = stage.client.submit([easy("slow-secret"), easy("raise")], Options(level=4, time_limit=600)).id
        until(lambda: states() == ["STARTED"])
        (slot,) = until(
            lambda: [one for one in slots() if one["active"] == 1 and one.get("worker-heartbeat")]
        )
        assert slot["status"] is True
        (task,) = flower("api/tasks").values()
        assert (task["name"], task["kwargs"]) == (TASK_NAME, repr({"batch": batch, "level": 4}))
        stage.client.submit([easy("raise-secret")], Options(level=4), priority=1)
        until(lambda: states().count("FAILURE") >= 3)
        stage.release()
        stage.client.wait(batch, timeout=120)
        until(lambda: "'optimal'" in [task["result"] for task in flower("api/tasks").values()])
        assert not any(word in str(flower("api/tasks")) for word in ("secret", "Chongqing", "a bug"))

        with Celery(broker=stage.broker, set_as_current=False) as app:
            assert app.control.inspect(timeout=0.3).ping() is None
            app.send_task(TASK_NAME, [{}], queue=QUEUE, serializer="json")
        worker.says("untrusted content of type json")
        worker.terminate()
        until(lambda: slots()[0].get("worker-offline") and not slots()[0]["status"])


def test_the_flag_reaches_the_worker(tmp_path):
    with Stage(tmp_path) as stage:
        stage.start_redis()
        listener = stage.redis.pubsub(ignore_subscribe_messages=True)
        listener.psubscribe("*celeryev*")
        stage.fork("worker", "worker", "--broker", stage.broker, "--concurrency", 1, "--events")
        assert until(listener.get_message, seconds=200)["channel"].endswith(b"worker.online")
