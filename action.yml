name: Wordferry
description: Checks a project's translations, or brings them up to date.
inputs:
  mode:
    description: '"check" fails on missing, stale and broken translations. "sync" translates what is missing or stale.'
    default: check
  arguments:
    description: Further flags, separated by spaces, such as "--strict" or "--max-cost 5".
    default: ""
  working-directory:
    description: The folder that has wordferry.yaml.
    default: .
runs:
  using: composite
  steps:
    - name: Build Wordferry
      shell: bash
      working-directory: ${{ github.action_path }}
      run: npm ci --include=dev --ignore-scripts --no-audit --no-fund && npm run build
    - name: Run Wordferry
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # The inputs reach the shell as variables, so that none of them can become a command.
      env:
        WORDFERRY_ACTION_PATH: ${{ github.action_path }}
        WORDFERRY_MODE: ${{ inputs.mode }}
        WORDFERRY_ARGUMENTS: ${{ inputs.arguments }}
      run: |
        read -r -a flags <<< "${WORDFERRY_ARGUMENTS//$'\n'/ }"
        case "$WORDFERRY_MODE" in
          check) flags+=(--check --github) ;;
          sync) ;;
          *) echo "::error::The mode must be check or sync." && exit 2 ;;
        esac
        node "$WORDFERRY_ACTION_PATH/dist/bin/wordferry.js" "${flags[@]}" < /dev/null
