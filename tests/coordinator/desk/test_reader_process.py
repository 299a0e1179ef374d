import time
from contextlib import closing

import pytest

from riverstow import InputError
from riverstow_coordinator.service.desk.reader_process import MOST_BYTES, ReaderProcess


@pytest.mark.long
@pytest.mark.parametrize("overrun", [(time.sleep, 600), (bytearray, MOST_BYTES)])
def test_a_reading_that_overruns_is_refused_and_the_next_is_served(overrun):
    with closing(ReaderProcess(most_seconds=10)) as reader:
        with pytest.raises(InputError, match="could not be read within 10 s and 2 GiB"):
            reader.call(*overrun)
        assert reader.call(len, b"abc") == 3
