"""What every noun needs: settings, database, storage, queue, errors and paging."""
