from paper_lib.command.cli import main

raise SystemExit(main())
