/* Can it get hot at all? */
E<> Small.Hot
