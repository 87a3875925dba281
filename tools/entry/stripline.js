#!/usr/bin/env node
import '@stripline/cli';
