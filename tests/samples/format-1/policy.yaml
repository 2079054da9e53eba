format: 1
due: 2026-10-05 23:59
timezone: Europe/Prague
late: {penalty: 1 point, per: day}
