revised-readings: To be written.
unread-channels: To be written.
changed-channels: To be written.
