from paper_lib.cli import main

raise SystemExit(main())
