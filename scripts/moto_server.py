"""Runs moto's server, with one backup of the table for each transaction.

moto copies the whole table again for each action, all before it applies any. A transaction of
some dozens then takes longer than a request may.
"""

import copy
import threading
from types import SimpleNamespace
from unittest import mock

from moto import server
from moto.dynamodb import models

transact = models.DynamoDBBackend.transact_write_items
one_at_a_time = threading.Lock()


def transact_with_one_backup(backend: object, actions: object) -> None:
    backups: dict[int, object] = {}

    def deepcopy(value: object) -> object:
        return copy.deepcopy(value, backups if isinstance(value, models.Table) else None)

    with one_at_a_time, mock.patch.object(models, "copy", SimpleNamespace(deepcopy=deepcopy)):
        transact(backend, actions)


models.DynamoDBBackend.transact_write_items = transact_with_one_backup
server.main()
