"""Pages are made in other processes, so that slow work holds up nothing else and can be stopped."""
